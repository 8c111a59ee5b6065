import { isUtf8 } from 'node:buffer';
import { NO_BYTES } from '../../base/bytes';
import { LF, textOf } from '../common/ascii';
import { errorAt } from '../common/errors';
import type { Input } from '../io/input';
import type { Encoding } from '../settings/types';

/** What an input's bytes mean. UTF-16 reaches the scanners as UTF-8; the others reach them as they are. */
export interface TextForm {
  readonly encoding: Encoding;
  /** The byte-order mark as UTF-8, or no bytes. */
  readonly mark: Uint8Array;
}

const SNIFFED_BYTES = 1 << 16;
const MIN_UNMARKED_BYTES = 8;
const UTF8_MARK: Uint8Array = Uint8Array.of(0xef, 0xbb, 0xbf);

/** Finds the encoding, and leaves the input after any byte-order mark. */
export async function openText(input: Input, given: Encoding | undefined): Promise<TextForm> {
  const start = await input.peek(SNIFFED_BYTES);
  const magic = start.toString('hex', 0, 8);
  const marked = magic.startsWith('fffe')
    ? 'utf-16le'
    : magic.startsWith('feff')
      ? 'utf-16be'
      : magic.startsWith('efbbbf')
        ? 'utf-8'
        : undefined;
  const encoding = (given && !(isUtf16(given) && marked) ? given : marked) ?? guessEncoding(start);
  if (isUtf16(encoding)) decode(input, encoding);
  const hasMark = (await input.peek(UTF8_MARK.length)).equals(UTF8_MARK);
  if (hasMark) input.skip(UTF8_MARK.length);
  return { encoding, mark: hasMark ? UTF8_MARK : NO_BYTES };
}

export function isUtf16(encoding: Encoding): boolean {
  return encoding.startsWith('utf-16');
}

export function encoderFor(encoding: Encoding): ((bytes: Uint8Array) => Uint8Array) | undefined {
  if (!isUtf16(encoding)) return undefined;
  return (bytes) => {
    const units = Buffer.from(textOf(bytes, 0, bytes.length), 'utf16le');
    return encoding === 'utf-16be' ? units.swap16() : units;
  };
}

/** Lines may hold any bytes, so this asks for more proof than a table needs. */
export function utf16OfLines(start: Buffer, final: boolean): Encoding | undefined {
  const hasZero = start.includes(0);
  if (final && !hasZero && (start.includes(LF) || start.length % 2 === 1)) return undefined;
  const mark = start.toString('hex', 0, 2);
  if (mark === 'fffe' || mark === 'feff') return mark === 'fffe' ? 'utf-16le' : 'utf-16be';
  if (!hasZero || start.length % 2 === 1 || start.length < MIN_UNMARKED_BYTES) return undefined;
  const encoding = guessEncoding(start);
  if (!isUtf16(encoding)) return undefined;
  const text = new TextDecoder(encoding).decode(start, { stream: true });
  // A line feed beside anything but a zero byte is more likely the end of a line of bytes.
  const feeds = start.toString('latin1').split('\n').length;
  return feeds > 1 && feeds <= 1.5 * text.split('\n').length - 0.5 && !/[^\t\n\r -~\xa0-\uffff]|\ufffd/.test(text)
    ? encoding
    : undefined;
}

export function guessEncoding(start: Buffer): Encoding {
  // In UTF-16 every ASCII character, the delimiters among them, has a zero byte on the same side.
  const zeros = [0, 0];
  for (let at = start.indexOf(0); at >= 0; at = start.indexOf(0, at + 1)) zeros[at % 2]++;
  const hasWideLines = !start.includes(LF) || start.includes('\n\0') || start.includes('\0\n');
  if (hasWideLines && Math.abs(zeros[1] - zeros[0]) > Math.max(start.length / 32, Math.min(...zeros), 1))
    return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
  if (isUtf8(start)) return 'utf-8';
  // As a stream, so that a character cut off at the end does not count against UTF-8.
  const wide = new TextDecoder()
    .decode(start, { stream: start.length === SNIFFED_BYTES })
    .replace(/[^\x80-\uffff]+/g, '');
  return 2 * wide.replaceAll('\ufffd', '').length < wide.length ? 'windows-1252' : 'utf-8';
}

function decode(input: Input, encoding: Encoding): void {
  const convert = decoderFor(encoding, input.name);
  input.transform(async function* (chunks: AsyncIterable<Uint8Array>) {
    for await (const chunk of chunks) yield convert(chunk);
    yield convert(NO_BYTES);
  });
}

function decoderFor(encoding: Encoding, file: string): (chunk: Uint8Array) => string {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  let line = 1;
  return (chunk) => {
    let text: string;
    try {
      text = decoder.decode(chunk, { stream: chunk.length > 0 });
    } catch {
      throw errorAt(
        { file, line },
        `from here on the file is not valid ${encoding}; is it cut short, or is --encoding needed?`,
      );
    }
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) line++;
    return text;
  };
}
