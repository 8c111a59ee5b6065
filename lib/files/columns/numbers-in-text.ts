// Tells text whose numbers matter, such as `item9`, `85+` or `500 g`, from ids, hashes, postcodes and addresses.
// The first kind has the same words around its numbers from cell to cell, and the second does not.
import { listUnits } from '../cell-types/duration';
import { unicodePattern } from '../common/unicode-pattern';
import { type KeyWriter, SAME_CASE } from '../records/key-writer';
import { isPlaceholder } from './missing';
import type { Sample } from './sample';

type Units = ReadonlyMap<string, number>;

/** A way to order cells by their numbers, and what their order as text gets wrong if it differs. */
export interface ValueOrder {
  readonly fault: string;
  write(text: string, keys: KeyWriter): void;
}

/** So many cells, evenly spaced, show whether the words repeat. */
const CELLS_COMPARED = 256;
/** As in `**20**`, `~5` and `<5`. */
const LEADING_MARKS = unicodePattern(String.raw`^[^\p{L}\p{N}.-]+`);
const HEXADECIMAL = /\b0x[\da-f]{1,16}\b/gi;
const SEASONS: readonly string[] = ['early', 'spring', 'mid', 'summer', 'autumn', 'fall', 'late', 'winter'];
const SEASON = new RegExp(
  `^(?:${SEASONS.join('|')})(?=\\W+\\d{4}\\W*$)|(?<=^\\d{4}\\W+)(?:${SEASONS.join('|')})$`,
  'i',
);
/** A number, and any word after it. */
const QUANTITY = unicodePattern(String.raw`((?:^-)?\d+(?:,\d{3}(?!\d))*(?:\.\d+)?) ?(\p{L}*)`, 'g');
/** As in `3/4` and `1 1/2`, but not in a date, an address or `2019/20`. */
const FRACTION = /(?<![\d/.])(?:(\d+) )?([1-9]\d?)\/([1-9]\d?)(?![\d/])/;
/** Only a unit after it tells such a number from a list. */
const DECIMAL_COMMA = unicodePattern(String.raw`,(?<=(?<![\d,.])\d+,)(?=\d\d? ?\p{L})`, 'g');
/** What is counted in `1.2k stars`. */
const COUNTED = unicodePattern(String.raw`\d[kKM] (\p{L}+?)s?(?!\p{L})`);
/** A word after a number or a range, as in `10th` and `5-9 kg`. One that could end a hash is none. */
const UNIT = unicodePattern(String.raw`(?<=^[^\p{L}]*\d)(?:\s+|(?![a-f]+$))[\p{L}/]+$`);
/** Digits, signs, and a letter on its own, as in a seat. One between digits is more likely part of a code. */
const NOT_WORDS = unicodePattern(String.raw`^[a-z](?=\d)|(?<=\d)[a-z]$|\b[a-z]\b|\P{L}`, 'gi');
const LAST_YEAR = /^(.*\d\D+)((?:19|20)\d\d|(?<=^[QH]\d\D+)\d\d)\W*$/;
const PREFIXES = Object.entries({ µ: 1e-6, m: 1e-3, c: 0.01, '': 1, k: 1e3, K: 1e3, M: 1e6, G: 1e9, T: 1e12 });
const METRIC: readonly string[] = ['g', 'm', 'l', 'L', 'W', 'Wh', 'Hz', 'A', 'V', 'B', 'iB', 'bps'];
/** In grams, metres and litres. */
const NAMED_MEASURES = Object.entries({
  ...{ gram: 1, kilogram: 1e3, meter: 1, metre: 1, liter: 1, litre: 1 },
  ...{ oz: 28.35, ounce: 28.35, lb: 453.6, pound: 453.6, ton: 907_185 },
  ...{
    in: 0.0254,
    inch: 0.0254,
    inches: 0.0254,
    ft: 0.3048,
    foot: 0.3048,
    feet: 0.3048,
    yd: 0.9144,
    mi: 1609,
    mile: 1609,
  },
  ...{ tsp: 0.005, tbsp: 0.015, cup: 0.24, pint: 0.473, qt: 0.946, quart: 0.946, gal: 3.785, gallon: 3.785 },
});

/** None unless at least half of the cells hold a number, and most of those have the same words besides. */
export function valueOrders(sample: Sample): ValueOrder[] {
  const step = Math.ceil(sample.count / CELLS_COMPARED);
  const cells: string[] = [];
  let index = 0;
  sample.every((cell) => index++ % step !== 0 || isPlaceholder(cell) || cells.push(inDigits(cell.trimmed)) > 0);
  const numbered = cells.filter((text) => /\d/.test(text));
  if (2 * numbered.length < cells.length) return [];
  const units = mixedUnits(numbered);
  const counts = new Map<string, number>();
  for (const text of numbered) {
    const bare = units ? text.replace(QUANTITY(), (all, _, word: string) => (sizeOf(word, units) ? '0' : all)) : text;
    const words = bare.replace(/\b0x/g, '').replace(UNIT(), '').replace(NOT_WORDS(), '');
    counts.set(words, (counts.get(words) ?? 0) + 1);
  }
  if (2 * Math.max(0, ...counts.values()) <= numbered.length) return [];

  if (units) return [{ fault: 'ignores the units', write: (text, keys) => writeValues(inDigits(text), units, keys) }];
  if (numbered.every((text) => LAST_YEAR.test(text))) {
    const write = (text: string, keys: KeyWriter): void =>
      writeNatural(inDigits(text).replace(LAST_YEAR, '$2 $1'), keys);
    return [{ fault: 'looks at the year last', write }];
  }
  // Numbers of one width are in order as text, which saves the sort.
  let shape: string | undefined;
  const hasShape = (text: string): boolean => text.replace(/\d/g, '0') === (shape ??= text.replace(/\d/g, '0'));
  if (sample.every(({ text }) => !/^\W*-/.test(text) && !FRACTION.test(text) && hasShape(text))) return [];
  return [
    { fault: 'puts 10 before 9', write: (text, keys) => writeNatural(inDigits(text), keys) },
    { fault: 'ignores the values of its numbers', write: (text, keys) => writeValues(inDigits(text), undefined, keys) },
  ];
}

/** The cell with no marks in front, and with decimal digits for a season, `an hour` or a hexadecimal number. */
function inDigits(text: string): string {
  return text
    .replace(LEADING_MARKS(), '')
    .replace(HEXADECIMAL, (digits) => `0x${BigInt(digits)}`)
    .replace(SEASON, (name) => String(SEASONS.indexOf(name.toLowerCase())))
    .replace(/\b(?:about |less than )?an? (?=second|minute|hour)/i, '1 ');
}

/** The units of time, of measure or of count, if every cell has one of them and they are not all of one size. */
function mixedUnits(cells: readonly string[]): Units | undefined {
  const words = cells.map((text) => Array.from(text.matchAll(QUANTITY()), (match) => match[2]));
  if (new Set(words.flat()).size < 2) return undefined;
  const measures = [
    ...METRIC.flatMap((unit) => PREFIXES.map(([prefix, size]) => [prefix + unit, size] as const)),
    ...NAMED_MEASURES.flatMap(([unit, size]) => [unit, `${unit}s`].map((name) => [name, size] as const)),
  ];
  const nouns = cells.flatMap((text) => COUNTED().exec(text)?.[1] ?? []).flatMap((noun) => [noun, `${noun}s`]);
  const counts = [...nouns.map((noun) => [noun, 1] as const), ...PREFIXES.slice(3, -2)];
  return [listUnits(), new Map(measures), new Map(counts)].find((units) => {
    const sizes = words.map((list) => Math.max(...list.map((word) => sizeOf(word, units) ?? 0)));
    return !sizes.includes(0) && new Set(sizes).size > 1;
  });
}

/** A capital on its own is another unit, or a seat. */
function sizeOf(word: string, units: Units | undefined): number | undefined {
  return units?.get(word) ?? (word.length > 1 ? units?.get(word.toLowerCase()) : undefined);
}

function writeNatural(text: string, keys: KeyWriter): void {
  const bytes = Buffer.from(text);
  keys.naturalText(bytes, 0, bytes.length, SAME_CASE);
}

/** The words before each number, and its value. */
function writeValues(text: string, units: Units | undefined, keys: KeyWriter): void {
  const pieces = text
    .replace(DECIMAL_COMMA(), '.')
    .replace(FRACTION, (_, whole = 0, over: string, under: string) => String(+whole + +over / +under))
    .split(QUANTITY());
  for (let i = 0; i + 1 < pieces.length; i += 3) {
    writeNatural(pieces[i], keys);
    keys.double(Number(pieces[i + 1].replaceAll(',', '')) * (sizeOf(pieces[i + 2], units) ?? 1));
    if (!units) writeNatural(pieces[i + 2], keys);
  }
  writeNatural(pieces[pieces.length - 1], keys);
}
