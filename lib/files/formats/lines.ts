import { findByte, NO_BYTES } from '../../base/bytes';
import { LF } from '../ascii';
import type { Block } from '../engine/block';
import { CollatedOrdering } from '../engine/collated-ordering';
import type { Format, Scanner } from '../engine/format';
import { ByteOrdering } from '../engine/ordering';
import type { Input } from '../io/input';
import { type LineKey, LineKeys } from '../keys/line-keys';
import type { Settings } from '../options';

export function linesFormat(settings: Settings): Format {
  const lineKeys = new LineKeys(settings);
  const { keys } = lineKeys;
  const terminator = settings.zeroTerminated ? 0 : LF;
  // Lines whose keys tie go by their bytes, unless they are to keep their order or count as the same.
  const direction = keys.length > 0 && (settings.stable || settings.unique) ? 0 : settings.reverse ? -1 : 1;
  const texts = keys
    .filter((key: LineKey): boolean => !key.numeric && !key.general)
    .map((key: LineKey): boolean => key.reverse);
  return {
    ordering: settings.locale ? new CollatedOrdering(settings.locale, texts, direction) : new ByteOrdering(direction),
    head: NO_BYTES,
    suffix: Uint8Array.of(terminator),
    open: async (input: Input): Promise<Scanner> =>
      new LineScanner(input.name, terminator, keys.length > 0 ? lineKeys : undefined),
  };
}

class LineScanner implements Scanner {
  line: number = 1;

  constructor(
    readonly file: string,
    private readonly terminator: number,
    private readonly keys: LineKeys | undefined,
  ) {}

  scan(block: Block, from: number, to: number, final: boolean): number {
    const { bytes, view } = block.records;
    while (from < to) {
      const end = findByte(view, this.terminator, from, to);
      if (end === to && !final) break;
      this.keys?.write(bytes, from, end, block.keys);
      block.add(from, end, this.line++);
      from = end + 1;
    }
    return from;
  }
}
