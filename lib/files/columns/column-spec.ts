import { listChoices } from '../../base/describe';
import { quoted } from '../errors';

/** One entry of `--by`. */
export interface ColumnSpec {
  readonly name: string;
  readonly type?: 'number' | 'date' | 'text';
  readonly descending?: boolean;
  readonly natural?: boolean;
  readonly ignoreCase?: boolean;
  readonly nullsFirst?: boolean;
}

const MODIFIERS: ReadonlyMap<string, Omit<ColumnSpec, 'name'>> = new Map([
  ['asc', { descending: false }],
  ['desc', { descending: true }],
  ['number', { type: 'number' }],
  ['date', { type: 'date' }],
  ['text', { type: 'text' }],
  ['natural', { type: 'text', natural: true }],
  ['icase', { type: 'text', ignoreCase: true }],
  ['nulls-first', { nullsFirst: true }],
]);
const MAX_LISTED: number = 40;

/** A name may hold colons. A backslash makes the next comma, colon or backslash part of it. */
export function parseBy(lists: readonly string[]): ColumnSpec[] {
  return lists.flatMap((list: string): ColumnSpec[] => splitAt(list, ',').map(parseEntry));
}

export function unknownColumn(file: string, name: string, known: readonly string[]): Error {
  const shown = known.slice(0, MAX_LISTED).map(quoted).join(', ') + (known.length > MAX_LISTED ? ', …' : '');
  const modifiers = name.includes(':') ? `; the modifiers are ${listChoices([...MODIFIERS.keys()])}` : '';
  return new Error(
    `ordkit: ${file}: there is no column ${quoted(name)}; ${known.length > 0 ? `there are ${shown}` : 'there are none'}${modifiers}`,
  );
}

function splitAt(text: string, separator: string): string[] {
  const parts = [''];
  for (const [token] of text.matchAll(/\\?[^]/g)) {
    if (token === separator) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts;
}

function parseEntry(entry: string): ColumnSpec {
  const parts = splitAt(entry, ':');
  const spec: Record<string, unknown> = {};
  while (parts.length > 1) {
    const modifier = MODIFIERS.get(parts[parts.length - 1].trim().toLowerCase());
    if (!modifier) break;
    parts.pop();
    for (const [setting, value] of Object.entries(modifier)) {
      if ((spec[setting] ??= value) !== value)
        throw new TypeError(`ordkit: the modifiers of ${quoted(entry)} contradict each other`);
    }
  }
  const name = parts
    .join(':')
    .trim()
    .replace(/\\([,:\\])/g, '$1');
  if (name === '') throw new TypeError('ordkit: --by has an entry with no name');
  return { ...spec, name };
}
