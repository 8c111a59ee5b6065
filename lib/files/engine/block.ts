import { NO_BYTES } from '../../base/bytes';
import { KeyWriter } from '../keys/key-writer';
import { SpanList } from '../keys/span-list';

/** Records, and the key of each where the format has keys. */
export class Block {
  readonly records: SpanList;
  readonly keys: KeyWriter;
  /** Each record's line in its file. Kept only where it is set. */
  lines: number[] | undefined = undefined;

  /** The arguments are what it should hold at most. */
  constructor(bytes: number = 0, records: number = 0) {
    this.records = new SpanList(bytes, records);
    this.keys = new KeyWriter(bytes, records);
  }

  get count(): number {
    return this.records.count;
  }

  /** The memory in use. */
  get weight(): number {
    const { records, keys } = this;
    return records.size + keys.size + 8 * (records.count + keys.count);
  }

  /** For a record that lies in `records.bytes` already. */
  add(start: number, end: number, line: number): void {
    this.records.add(start, end);
    this.lines?.push(line);
  }

  addCopy(source: Block, index: number, suffix: Uint8Array): void {
    this.records.addCopy(source.records, index, suffix);
    if (source.keys.count > 0) this.keys.addCopy(source.keys, index, NO_BYTES);
  }

  clear(): void {
    this.records.clear();
    this.keys.clear();
    this.lines &&= [];
  }
}
