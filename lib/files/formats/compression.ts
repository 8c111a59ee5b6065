// Files that are not text as they stand: gzip and zstd are unpacked, and the others are refused by name.
import { extname } from 'node:path';
import type { Input } from '../io/input';
import { type Packing, packingOf, unpackedName } from '../io/paths';

/** Enough for tar, whose signature lies furthest in. */
const SIGNATURE_BYTES = 512;
const UNPACK = 'unpack it first, or pipe it in';
const EXPORT = 'export it as CSV';

/* eslint-disable no-control-regex -- Signatures are binary. Each is matched in full, so that no text has one. */
const GZIP = /^\x1f\x8b\x08[\0-\x1f]/;
const ZSTD = /^(\x28\xb5\x2f\xfd|[P-_]\x2a\x4d\x18)/;
/** A file that has the name may be cut short inside the signature. */
const CUT_SHORT: Readonly<Record<Packing, RegExp>> = { gzip: /^\x1f\x8b\x08?$/, zstd: /^\x28\xb5\x2f?$/ };
/** A signature, the extensions that go with it, and what to say. */
const FOREIGN: readonly (readonly [RegExp, string, string])[] = [
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, '', 'is UTF-32; save it as UTF-8'],
  [
    /^PK(\x03\x04|\x05\x06|\x07\x08)/,
    'zip xlsx xlsm xlsb ods docx jar',
    'is a zip archive or a spreadsheet such as xlsx; unpack it, or save it as CSV',
  ],
  [/^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/, 'xls doc', 'is a spreadsheet (xls) or another Office file; save it as CSV'],
  [/^PAR1(\x15|[^\n]?[\0-\x08])/, 'parquet', `is a Parquet file; ${EXPORT}`],
  [/^SQLite format 3\0/, 'sqlite sqlite3 db', `is an SQLite database; ${EXPORT}`],
  [ZSTD, 'zst zstd tzst', `is compressed with zstd twice over, or not named .zst; ${UNPACK}`],
  [/^BZh[1-9](1AY&SY|\x17\x72\x45\x38\x50\x90)/, 'bz2 tbz tbz2', `is compressed with bzip2; ${UNPACK}`],
  [/^\xfd7zXZ\0/, 'xz txz', `is compressed with xz; ${UNPACK}`],
  [/^\x04\x22\x4d\x18/, 'lz4', `is compressed with lz4; ${UNPACK}`],
  [/^7z\xbc\xaf\x27\x1c/, '7z', 'is a 7z archive; unpack it first'],
  [/^Rar!\x1a\x07/, 'rar', 'is a rar archive; unpack it first'],
  [/^[^]{257}ustar(\x0000| {2}\0)/, 'tar', 'is a tar archive; unpack it first'],
  [GZIP, 'tgz gzip', `is compressed with gzip twice over, or not named .gz; ${UNPACK}`],
];
/* eslint-enable no-control-regex */

/** The extension under any `.gz` or `.zst`, where it is that of a foreign format. */
function foreignExtension(name: string): string | undefined {
  const extension = extname(unpackedName(name)).slice(1).toLowerCase();
  const isForeign = FOREIGN.some(([, extensions]) => extensions.split(' ').includes(extension));
  return extension && isForeign ? extension : undefined;
}

export function warnIfNamedAsCompressed(output: string, warn: (message: string) => void): void {
  const extension = foreignExtension(output);
  // Many a text file is named .db.
  if (extension && extension !== 'db')
    warn(
      `${output} is not written as ${extension}, whatever its name says; only a name that ends in .gz or .zst is compressed`,
    );
}

export function packingBySignature(start: string): Packing | undefined {
  return GZIP.test(start) ? 'gzip' : ZSTD.test(start) ? 'zstd' : undefined;
}

/** Looks at each input once, when its turn comes, as not all of them can be open at a time. */
export class Decompressor {
  private readonly opened: Set<Input> = new Set();

  /** Without `guessing`, bytes are taken as they are, unless the name and the signature agree on another format. */
  constructor(readonly guessing: boolean) {}

  async open(input: Input): Promise<void> {
    const extension = foreignExtension(input.name);
    const named = packingOf(input.name);
    const mayUnpack = this.guessing || named !== undefined;
    if (this.opened.has(input) || !(mayUnpack || extension)) return;
    this.opened.add(input);
    const look = async (): Promise<string> => (await input.peek(SIGNATURE_BYTES)).toString('latin1');
    let start = await look();
    const packing = named && CUT_SHORT[named].test(start) ? named : packingBySignature(start);
    if (mayUnpack && packing) {
      const { unpacked } = await (packing === 'gzip' ? import('../io/gzip') : import('../io/zstd'));
      input.transform((chunks) => unpacked(chunks, input.name));
      start = await look();
    }
    for (const [signature, extensions, problem] of FOREIGN) {
      const isSuspect = this.guessing || (extension !== undefined && extensions.split(' ').includes(extension));
      if (isSuspect && signature.test(start)) throw new Error(`ordkit: ${input.name} ${problem}`);
    }
  }
}
