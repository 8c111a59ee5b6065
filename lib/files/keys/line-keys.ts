// The keys of GNU sort: -k, -t and the letters that modify them.
import { quoted } from '../errors';
import type { Settings } from '../options';
import { isBlank, skipBlanks, writeGeneral, writeNumeric } from './gnu-numbers';
import { type KeyWriter, SAME_CASE, UPPER_CASE } from './key-writer';

interface Modifiers {
  readonly numeric: boolean;
  readonly general: boolean;
  readonly fold: boolean;
  readonly reverse: boolean;
  readonly startBlanks: boolean;
  readonly endBlanks: boolean;
}

/** Fields count from 0. `endField` is -1 for the end of the line, and `endByte` 0 for the end of the field. */
export interface LineKey extends Modifiers {
  readonly startField: number;
  readonly startByte: number;
  readonly endField: number;
  readonly endByte: number;
}

const KEY_SYNTAX: RegExp = /^(\d+)(?:\.(\d+))?([a-zA-Z]*)(?:,(\d+)(?:\.(\d+))?([a-zA-Z]*))?$/;
const FAR: number = 2 ** 30;
const NO_SEPARATOR: number = -1;

export class LineKeys {
  /** Empty where whole lines are compared as bytes. */
  readonly keys: readonly LineKey[];
  private readonly separator: number;

  constructor(private readonly settings: Settings) {
    const { numeric, generalNumeric, ignoreCase, ignoreLeadingBlanks, natural, locale } = settings;
    const wholeLine = numeric || generalNumeric || ignoreCase || ignoreLeadingBlanks || natural || locale ? ['1'] : [];
    this.keys = (settings.keys ?? wholeLine).map((text: string): LineKey => parseKey(text, settings));
    this.separator = settings.fieldSeparator?.charCodeAt(0) ?? NO_SEPARATOR;
  }

  write(bytes: Uint8Array, lineStart: number, lineEnd: number, writer: KeyWriter): void {
    const { natural, locale } = this.settings;
    writer.begin(locale !== undefined);
    for (const key of this.keys) {
      const start = this.startOf(key, bytes, lineStart, lineEnd);
      const end = key.endField < 0 ? lineEnd : Math.max(start, this.endOf(key, bytes, lineStart, lineEnd));
      const cases = key.fold ? UPPER_CASE : SAME_CASE;
      const keyStart = writer.size;
      if (key.numeric) writeNumeric(bytes, start, end, writer);
      else if (key.general) writeGeneral(bytes, start, end, writer);
      else if (natural) writer.naturalText(bytes, start, end, cases);
      else if (!locale) writer.text(bytes, start, end, cases);
      else {
        writer.collatedText(bytes, start, end, cases);
        continue;
      }
      if (key.reverse) writer.invertFrom(keyStart);
    }
    writer.end();
  }

  private startOf(key: LineKey, bytes: Uint8Array, lineStart: number, end: number): number {
    const at = this.skipFields(key.startField, bytes, lineStart, end);
    return Math.min(end, (key.startBlanks ? skipBlanks(bytes, at, end) : at) + key.startByte);
  }

  private endOf(key: LineKey, bytes: Uint8Array, lineStart: number, end: number): number {
    const at = this.skipFields(key.endField, bytes, lineStart, end);
    if (key.endByte === 0) return this.fieldEnd(bytes, at, end);
    return Math.min(end, (key.endBlanks ? skipBlanks(bytes, at, end) : at) + key.endByte);
  }

  private skipFields(count: number, bytes: Uint8Array, at: number, end: number): number {
    for (; count > 0 && at < end; count--) {
      at = this.fieldEnd(bytes, at, end);
      if (this.separator !== NO_SEPARATOR && at < end) at++;
    }
    return at;
  }

  /** With no separator, a field is a run of blanks and the word after it. */
  private fieldEnd(bytes: Uint8Array, at: number, end: number): number {
    const { separator } = this;
    if (separator !== NO_SEPARATOR) while (at < end && bytes[at] !== separator) at++;
    else for (at = skipBlanks(bytes, at, end); at < end && !isBlank(bytes[at]);) at++;
    return at;
  }
}

function parseKey(text: string, settings: Settings): LineKey {
  const refuse = (reason: string): TypeError => new TypeError(`ordkit: the key ${quoted(text)} ${reason}`);
  const match = KEY_SYNTAX.exec(text);
  if (!match) throw refuse('is not of the form FIELD[.BYTE][bfgnr][,FIELD[.BYTE][bfgnr]]');
  const [, startField, startByte = '1', startLetters, endField, endByte = '0', endLetters = ''] = match;
  if ([startField, startByte, endField].some((count: string): boolean => Number(count) === 0))
    throw refuse('has a 0, but fields and bytes count from 1');
  const letters = startLetters + endLetters;
  const unsupported = /[^bfgnr]/.exec(letters);
  if (unsupported)
    throw refuse(`has the modifier '${unsupported[0]}', which is not supported; there are b, f, g, n and r`);

  // A key with any letter of its own takes none of the global options.
  const has = (letter: string, global: boolean | undefined, own: string = letters): boolean =>
    letters ? own.includes(letter) : global === true;
  const key: LineKey = {
    startField: Math.min(Number(startField) - 1, FAR),
    startByte: Math.min(Number(startByte) - 1, FAR),
    endField: Math.min(Number(endField ?? 0) - 1, FAR),
    endByte: Math.min(Number(endByte), FAR),
    numeric: has('n', settings.numeric),
    general: has('g', settings.generalNumeric),
    fold: has('f', settings.ignoreCase),
    reverse: has('r', settings.reverse),
    startBlanks: has('b', settings.ignoreLeadingBlanks, startLetters),
    endBlanks: has('b', settings.ignoreLeadingBlanks, endLetters),
  };
  if (key.numeric && key.general) throw new TypeError('ordkit: -n and -g cannot be used together');
  return key;
}
