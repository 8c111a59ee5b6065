// Files that are not text as they stand: gzip is unpacked, and the others are refused by name.
import type { Input } from '../io/input';
import { isGzipName } from '../io/paths';

/** Enough for tar, whose signature lies furthest in. */
const SIGNATURE_BYTES: number = 512;
const UNPACK: string = 'unpack it first, or pipe it in';
const EXPORT: string = 'export it as CSV';

/* eslint-disable no-control-regex -- Signatures are binary. Each is matched in full, so that no text has one. */
const GZIP: RegExp = /^\x1f\x8b\x08[\0-\x1f]/;
const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'is UTF-32; save it as UTF-8'],
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, 'is a zip archive or a spreadsheet such as xlsx; unpack it, or save it as CSV'],
  [/^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/, 'is a spreadsheet (xls) or another Office file; save it as CSV'],
  [/^PAR1(\x15|[^\n]?[\0-\x08])/, `is a Parquet file; ${EXPORT}`],
  [/^SQLite format 3\0/, `is an SQLite database; ${EXPORT}`],
  [/^(\x28\xb5\x2f\xfd|[P-_]\x2a\x4d\x18)/, `is compressed with zstd; ${UNPACK}`],
  [/^BZh[1-9](1AY&SY|\x17\x72\x45\x38\x50\x90)/, `is compressed with bzip2; ${UNPACK}`],
  [/^\xfd7zXZ\0/, `is compressed with xz; ${UNPACK}`],
  [/^[^]{257}ustar(\x0000| {2}\0)/, 'is a tar archive; unpack it first'],
  [GZIP, `is compressed with gzip twice over; ${UNPACK}`],
];
/* eslint-enable no-control-regex */

/** Looks at each input once, when its turn comes, as not all of them can be open at a time. */
export class Unpacker {
  private readonly opened: Set<Input> = new Set();

  /** Without `guessing`, bytes are taken as they are, bar gzip in a file named `.gz`. */
  constructor(readonly guessing: boolean) {}

  async open(input: Input): Promise<void> {
    if (this.opened.has(input) || !(this.guessing || isGzipName(input.name))) return;
    this.opened.add(input);
    const look = async (): Promise<string> => (await input.peek(SIGNATURE_BYTES)).toString('latin1');
    let start = await look();
    // A file named .gz may be cut short inside the signature.
    if (GZIP.test(start) || (isGzipName(input.name) && ['\x1f\x8b', '\x1f\x8b\x08'].includes(start))) {
      const { gunzipped } = await import('../io/gzip');
      input.transform((chunks: AsyncIterable<Uint8Array>): AsyncIterator<Uint8Array> => gunzipped(chunks, input.name));
      start = await look();
    }
    if (!this.guessing) return;
    for (const [signature, problem] of FOREIGN)
      if (signature.test(start)) throw new Error(`ordkit: ${input.name} ${problem}`);
  }
}
