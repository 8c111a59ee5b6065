import { plainBytes } from '../../base/bytes';
import { CR, LF } from '../ascii';
import { type ColumnSpec, parseBy } from '../columns/column-spec';
import type { Format } from '../engine/format';
import { MAX_RECORD_BYTES } from '../engine/reader';
import { quoted } from '../errors';
import type { Input } from '../io/input';
import type { Settings } from '../options';
import type { FormatName } from '../types';
import { jsonFormat } from './json';
import { parseLeniently, PathNode } from './json-paths';
import { JsonFault, skipWhitespace, ValueScanner } from './json-values';
import { findArray, type FoundArray } from './json-wrapper';
import { lineEndOf, lookAhead } from './look-ahead';
import { topLength } from './margins';
import type { Unpacker } from './packing';
import { Texts } from './sampled';
import { tableFormat } from './table';

const SNIFFED_BYTES: number = 1 << 20;
/** In a file named .json, a first line this long is taken for the whole document. */
const LONGEST_RECORD_IN_JSON: number = 16 << 20;

/** A table or JSON. `named` is what the options or the extension say, and `check` refuses options that do not fit. */
export async function structuredFormat(
  inputs: readonly Input[],
  named: FormatName | undefined,
  settings: Settings,
  unpacker: Unpacker,
  check: (name: FormatName) => void,
): Promise<Format> {
  const texts = new Texts(settings.encoding, unpacker);
  let [lead] = inputs;
  for (const input of inputs) {
    if ((await texts.open(input)) !== texts.first) continue;
    lead = input;
    break;
  }
  let name = named;
  // Files named .json often hold JSON Lines.
  if (!name || (name === 'json' && !settings.format && !settings.at)) {
    const start = await lead.peek(SNIFFED_BYTES);
    const top = topLength(start, lineEndOf(start).at(-1) as number, settings);
    name = byContent(start.subarray(top).toString()) ?? name ?? 'csv';
    const limit = named ? LONGEST_RECORD_IN_JSON : MAX_RECORD_BYTES;
    if (
      name === 'jsonl' &&
      top === 0 &&
      settings.by &&
      (await isWrapped(lead, parseBy(settings.by), limit, inputs.length, settings))
    )
      name = 'json';
  }
  check(name);
  return name === 'csv' || name === 'tsv' || name === 'columns'
    ? tableFormat(inputs, lead, texts, settings)
    : jsonFormat(inputs, lead, texts, name === 'json', settings);
}

/** Undefined for what does not look like JSON. */
function byContent(start: string): FormatName | undefined {
  const text = start.trimStart();
  const lineEnd = text.search(/[\r\n]|$/);
  if (/^\{\s*["}]/.test(text)) return text.slice(0, lineEnd).trim() === '{' ? 'json' : 'jsonl';
  if (!/^\[\s*([[\]{"\d-]|true|false|null|NaN|Infinity|$)/.test(text)) return undefined;
  return isJson(text.slice(0, lineEnd)) && text.slice(lineEnd).trim() !== '' ? 'jsonl' : 'json';
}

/** Whether what starts as JSON Lines do is one object, around an array that has the keys. */
function isWrapped(
  input: Input,
  specs: readonly ColumnSpec[],
  limit: number,
  files: number,
  settings: Settings,
): Promise<boolean> {
  const paths = specs.map(({ name }: ColumnSpec, path: number): [number, string[]] => [path, name.split('.')]);
  const values = new ValueScanner(new PathNode(new Map(paths)), specs.length);
  return lookAhead(input, (start: Buffer, final: boolean): boolean | undefined => {
    const first = skipWhitespace(start, 0, start.length);
    let end: number;
    try {
      end = values.scan(plainBytes(start), first, start.length);
    } catch (fault) {
      if (!(fault instanceof JsonFault)) throw fault;
      const isOneLine = !hasLineEnd(start.subarray(first, fault.at));
      if (isOneLine && fault.at >= start.length && !final && start.length < limit) return undefined;
      return arrayIn(start, first) !== undefined;
    }
    if (hasLineEnd(start.subarray(first, end))) return true;
    if (skipWhitespace(start, end, start.length) < start.length) return false;
    if (!final) return undefined;
    const array = arrayIn(start, first);
    const hasKey = specs.some((_: ColumnSpec, path: number): boolean => values.found[2 * path] >= 0);
    if (array && hasKey && files === 1)
      settings.onWarning(
        `${input.name} is one record that has the key itself; to sort the array in it, pass --at ${quoted(array.path)}`,
      );
    return array !== undefined && !hasKey;
  });
}

function hasLineEnd(bytes: Uint8Array): boolean {
  return bytes.includes(LF) || bytes.includes(CR);
}

function arrayIn(start: Buffer, first: number): FoundArray | undefined {
  try {
    const found = findArray(start, undefined);
    return found?.bracket === first ? undefined : found;
  } catch (fault) {
    if (fault instanceof JsonFault) return undefined;
    throw fault;
  }
}

function isJson(text: string): boolean {
  try {
    parseLeniently(text);
    return true;
  } catch {
    return false;
  }
}
