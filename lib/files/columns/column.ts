import { spells } from '../ascii';
import { errorAt, type Place, quoted } from '../errors';
import { type KeyWriter, LOWER_CASE, SAME_CASE } from '../keys/key-writer';
import type { Settings } from '../options';
import type { Cell } from './cell';
import type { ColumnSpec } from './column-spec';
import { DateType } from './date-type';
import { NumberType } from './number-type';
import { Readings, type Sighting, sightingOf } from './readings';

// A field's first byte. Those of numbers and dates lie between the two for missing cells.
const MISSING_FIRST: number = 0x01;
const TEXT: number = 0x80;
const MISSING_LAST: number = 0xfe;
export const BLANK_ROW: number = 0xff;

const MISSING_WORDS: readonly string[] = ['na', 'n/a', 'null', 'nan', '#n/a'];

/** A type that the column may turn out to have. */
interface Candidate {
  readonly readings: Readings;
  fitting: number;
  odd: Sighting | undefined;
}

/** One key of a table or of JSON: it learns its type from a sample, then writes each cell's part of the key. */
export class Column {
  readonly descending: boolean;
  private readonly candidates: Candidate[];
  private sampled: number = 0;
  private decided: boolean = false;
  /** Undefined for text. */
  private readings: Readings | undefined = undefined;

  constructor(
    private readonly spec: ColumnSpec,
    private readonly settings: Settings,
  ) {
    this.descending = (spec.descending === true) !== (settings.reverse === true);
    this.candidates = [
      new Readings(new NumberType(), settings.decimal),
      new Readings(new DateType(), settings.dateOrder),
    ]
      .filter(({ type }: Readings): boolean => type.name === (spec.type ?? type.name))
      .map((readings: Readings): Candidate => ({ readings, fitting: 0, odd: undefined }));
  }

  sample(cell: Cell, place: Place): void {
    if (cell.isEmpty || isMissingWord(cell)) return;
    this.sampled++;
    for (const candidate of this.candidates) {
      if (candidate.readings.read(cell, place, false)) candidate.fitting++;
      else candidate.odd ??= sightingOf(cell, place);
    }
  }

  /** A column that has been empty so far stays open, and takes the type of its first value. */
  decide(): void {
    const { candidates, sampled, spec } = this;
    if (sampled === 0 && !spec.type) return;
    this.decided = true;
    const best = candidates.find(({ fitting }: Candidate): boolean => spec.type !== undefined || 2 * fitting > sampled);
    if (!best) return;
    const { odd, readings } = best;
    if (!odd || spec.type) {
      this.readings = readings;
      return this.finish();
    }
    const { name } = readings.type;
    this.settings.onWarning(
      `${odd.file}:${odd.line}: column ${quoted(spec.name)} is mostly ${name}s, but ${quoted(odd.text)} is not one, so it sorts as text`,
    );
  }

  write(cell: Cell, place: Place, keys: KeyWriter): void {
    if (!this.decided) {
      this.sample(cell, place);
      this.decide();
    }
    const { readings } = this;
    const start = keys.size;
    const isText = this.decided && !readings;
    if (cell.isEmpty || (!isText && isMissingWord(cell))) {
      keys.byte(this.spec.nullsFirst ? MISSING_FIRST : MISSING_LAST);
    } else if (readings) {
      if (!readings.read(cell, place, true)) throw this.misfit(cell, place, readings);
      readings.type.writeKey(keys);
      if (this.descending) keys.invertFrom(start);
    } else {
      return this.writeText(cell, keys);
    }
    if (this.settings.locale) keys.collatedText(cell.bytes, 0, 0, SAME_CASE);
  }

  /** Throws if the order of the cells so far depends on a guess. */
  finish(): void {
    const sighting = this.readings?.ambiguous();
    if (!sighting) return;
    const cause = `${quoted(sighting.text)} in column ${quoted(this.spec.name)} can be read two ways, which order the column differently`;
    throw errorAt(sighting, `${cause}; pass ${this.readings?.type.remedy}`);
  }

  private writeText(cell: Cell, keys: KeyWriter): void {
    const { ignoreCase, natural = this.settings.natural } = this.spec;
    if (ignoreCase && !cell.isAscii) cell.setText(cell.text.toLowerCase());
    const { bytes, start, end } = cell;
    const cases = ignoreCase ? LOWER_CASE : SAME_CASE;
    keys.byte(TEXT);
    const keyStart = keys.size;
    if (this.settings.locale && !natural) return keys.collatedText(bytes, start, end, cases);
    if (natural) keys.naturalText(bytes, start, end, cases);
    else keys.text(bytes, start, end, cases);
    if (this.descending) keys.invertFrom(keyStart);
    if (this.settings.locale) keys.collatedText(bytes, 0, 0, cases);
  }

  private misfit(cell: Cell, place: Place, { type }: Readings): Error {
    const { name } = this.spec;
    const otherReading = type.readings.some((reading: string): boolean => type.read(cell, reading));
    const cause = `${quoted(cell.text)} in column ${quoted(name)} is not a ${type.name}${otherReading ? ' written as the others are' : ''}`;
    const remedy = `${otherReading ? `pass ${type.remedy}, or ` : ''}sort it as text with --by ${quoted(`${name}:text`)}`;
    return errorAt(place, `${cause}; ${remedy}`);
  }
}

function isMissingWord({ bytes, first, last }: Cell): boolean {
  if (last - first > 4) return false;
  for (const word of MISSING_WORDS) if (word.length === last - first && spells(bytes, first, last, word)) return true;
  return false;
}
