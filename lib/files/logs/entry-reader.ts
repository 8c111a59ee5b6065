// Says which lines of a log start an entry, and reads their times.
import { NO_BYTES } from '../../base/bytes';
import { SPACE, TAB, textOf } from '../common/ascii';
import { quoted } from '../common/errors';
import type { Settings } from '../settings/options';
import { OPEN_OBJECT } from '../syntax/json-values';
import { DAY, EPOCH_SECOND } from '../times/calendar';
import type { Form } from '../times/form';
import { Lacks, readTime, Time } from '../times/read-time';
import { Fields } from './json-fields';
import { type EntryForm, FAR, kindOf, type LogForms, NEW_SERVICE } from './forms';
import { isIndented, matchLead, patternOf, PLAIN, prefixOf } from './leads';
import { DATE_ORDERS, type DateOrder, type Finding, inOrder, MAX_SEARCHED_BYTES, TimeFinder } from './time-finder';

/** Each line is tried against every form. One of a further form is only slower. */
const MAX_FORMS = 64;
const MAX_LEAD_BYTES = 96;
/** Lines behind any further prefix count as having none. */
const MAX_PREFIXES = 1024;
/* eslint-disable no-control-regex -- A terminal's colours, and what `cat` and a crash leave before a line. */
const INVISIBLE = /\x1b\[[\d;]*m|^(?:\0|\xef\xbb\xbf)+/g;
const CONTROL = /[\0-\x08]/;
/* eslint-enable no-control-regex */

const OTHER_STYLE = 'is not written or placed as the first timestamp is';

/** Hears of what a reader cannot take. */
export interface Doubts {
  /** The line stays with the entry above it. */
  passOver(finding: Finding, prefix: string, cause: string): void;
  /** The line starts an entry, but perhaps should not. */
  warn(cause: string): void;
  /** Where it returns, the line starts an entry at some time. */
  fault(cause: string): void;
}

export class EntryReader {
  /** The last entry's time and form. */
  readonly time: Time = new Time();
  entry!: EntryForm;
  /** The settled ones, and then those of entries that had to be searched for their time. */
  readonly forms: EntryForm[];
  readonly fields: Fields;
  readonly finder: TimeFinder;
  /** By prefix, the style of the first entry. */
  readonly firstStyles: Map<string, string> = new Map();
  dateOrder: DateOrder | undefined;
  private lastSeconds: number = NaN;
  private readonly kinds: Set<string>;

  constructor(
    private readonly settled: LogForms,
    private readonly settings: Settings,
    private readonly doubts: Doubts,
  ) {
    this.forms = [...settled.forms];
    this.kinds = new Set(settled.forms.map(kindOf));
    this.dateOrder = settled.dateOrder;
    this.fields = new Fields(settled.fields);
    this.finder = new TimeFinder(this.fields, settings, settled.searchesObjects);
    for (const [prefix, { styles }] of settled.services) if (styles.length > 0) this.firstStyles.set(prefix, styles[0]);
  }

  startsEntry(bytes: Uint8Array, start: number, end: number): boolean {
    if (start === end || bytes[start] === TAB) return false;
    if (!this.runForms(bytes, start, end) && !this.search(bytes.subarray(start, end))) return false;
    this.lastSeconds = this.time.seconds;
    return true;
  }

  /** Whether the line has a time anywhere. */
  hasTime(line: Uint8Array): boolean {
    const finding = this.finder.findAnywhere(line, this.settled.services.get('')?.ownField ?? -1);
    const form = finding && this.read(finding);
    if (form) this.entry = { prefix: '', lead: NO_BYTES, field: finding.field ?? -1, form };
    return form !== undefined;
  }

  /** Takes an entry that the addon has read, by the form at this place. */
  takeEntry(place: number, seconds: number, nanoseconds: number, lacks: number): void {
    const { time } = this;
    this.entry = this.forms[place];
    time.seconds = this.lastSeconds = seconds;
    time.nanoseconds = nanoseconds;
    time.lacks = lacks;
    time.doubt = '';
  }

  /** src-native/scan/log_rows.h does the same. */
  private runForms(bytes: Uint8Array, start: number, end: number): boolean {
    const { fields, time } = this;
    let scanned = -1;
    for (const entry of this.forms) {
      const { lead, field, form } = entry;
      const at = matchLead(lead, bytes, start, end);
      if (at < 0 || at === end) continue;
      if (field < 0) {
        if (!readTime(form, bytes, at, end, time)) continue;
      } else {
        if (bytes[at] !== OPEN_OBJECT) continue;
        if (scanned !== at && !fields.scan(bytes, (scanned = at), end)) return false;
        if (fields.first() !== field || !fields.valueAt(bytes, field)) continue;
        if (!readTime(form, bytes, fields.start, fields.end, time) || time.end !== fields.end) continue;
      }
      this.entry = entry;
      return true;
    }
    return false;
  }

  private search(whole: Uint8Array): boolean {
    if (whole[0] === SPACE && isIndented(textOf(whole, 0, Math.min(whole.length, 16), 'latin1'))) return false;
    const raw = textOf(whole, 0, Math.min(whole.length, MAX_SEARCHED_BYTES), 'latin1');
    const visible = raw.replace(INVISIBLE, '');
    const named = prefixOf(visible);
    const text = visible.slice(named.length);
    if (isIndented(text)) return false;
    const line =
      visible === raw
        ? whole.subarray(named.length)
        : Buffer.concat([Buffer.from(text, 'latin1'), whole.subarray(raw.length)]);
    const prefix = this.firstStyles.size < MAX_PREFIXES || this.firstStyles.has(named) ? named : '';

    let finding = this.finder.find(line, text, this.settled.services.get(prefix)?.ownField ?? -1);
    if (finding?.style === 'dmesg' && this.firstStyles.get(prefix) !== 'dmesg')
      finding = this.finder.afterUptime(line, text, finding) ?? finding;
    if (finding?.style === undefined) return false;
    if (finding.field === -1 && this.takesOtherField(finding, text, prefix)) return true;
    const lead = visible === raw ? named + patternOf(finding.lead) : leadAsWritten(raw, named, text, finding);
    return this.judge(finding, finding.style, prefix, prefix === named ? lead : undefined);
  }

  /** `cat` may have added a log of JSON that has another name for its time than the sample has settled. */
  private takesOtherField(object: Finding, text: string, prefix: string): boolean {
    const { settled, settings, time } = this;
    const followsObject = settled.forms.length > 0 && this.entry?.field >= 0;
    if (!followsObject || settings.timeField || object.style !== PLAIN) return false;
    const finding = this.finder.inAnyField(text, object);
    if (
      !finding ||
      !this.read(finding) ||
      time.lacks & Lacks.Year ||
      !(Math.abs(time.seconds - this.lastSeconds) <= FAR)
    )
      return false;
    this.doubts.warn(`${this.quote(finding)} is in no field that is known, but starts a record; see --time-field`);
    this.entry = { ...this.entry, prefix };
    return true;
  }

  /** Says whether the finding starts an entry. `pattern` is that of its lead, where later lines can be tried by one. */
  private judge(finding: Finding, style: string, prefix: string, pattern: string | undefined): boolean {
    if (!finding.form) return this.passOver(finding, prefix, 'is in no form that is known', '--date-format');
    const isSettled = this.isSettled(style, prefix);
    if (!isSettled && !this.isLikelyEpoch(finding)) return this.passOver(finding, prefix, OTHER_STYLE);
    const form = this.read(finding);
    if (!form) return this.passOver(finding, prefix, 'is not a valid time');
    const lead = Buffer.from(pattern ?? prefix + finding.lead, 'latin1');
    const entry = { prefix, lead, field: finding.field ?? -1, form };
    const isQuoted = (this.settled.services.get(prefix) ?? NEW_SERVICE).quotedKinds.includes(kindOf(entry));
    if (isQuoted && this.isFar()) return this.passOver(finding, prefix, OTHER_STYLE);
    const isNew = !this.kinds.has(kindOf(entry)) && this.settled.forms.length > 0;
    const isRow = this.hasNoPrefixes() && (prefix + finding.lead).endsWith(' | ');
    const isOdd = (isNew || isRow) && this.isFar();
    if (isOdd)
      this.doubts.warn(
        `${this.quote(finding)} is in a new form and far from the time above, but starts a record; see --record-start`,
      );
    this.kinds.add(kindOf(entry));
    if (!this.firstStyles.has(prefix)) this.firstStyles.set(prefix, style);
    if (isSettled && pattern !== undefined && !isQuoted && !isOdd) this.keep(entry, finding.lead);
    this.entry = entry;
    return true;
  }

  /** In such a log, what looks like a prefix may be a row of a table in a message. */
  private hasNoPrefixes(): boolean {
    return this.firstStyles.keys().next().value === '';
  }

  private isFar(): boolean {
    const { time, lastSeconds } = this;
    return !(time.lacks & Lacks.Year) && lastSeconds > EPOCH_SECOND && Math.abs(time.seconds - lastSeconds) > FAR;
  }

  private isSettled(style: string, prefix: string): boolean {
    if (style === PLAIN || this.settled.services.get(prefix)?.styles.includes(style)) return true;
    const { firstStyles } = this;
    if (firstStyles.has(prefix)) return firstStyles.get(prefix) === style;
    return firstStyles.size === 0 || (prefix !== '' && !this.hasNoPrefixes()) || firstStyles.get('') === style;
  }

  private isLikelyEpoch(finding: Finding): boolean {
    return (
      finding.style === 'epoch' && !!this.read(finding) && Math.abs(this.time.seconds - this.lastSeconds) < 365 * DAY
    );
  }

  /** Gives the form that read it. The first date that has only one reading settles the order of its parts. */
  private read(finding: Finding): Form | undefined {
    const { bytes, at, end } = finding;
    const { time } = this;
    const form = finding.form as Form;
    if (!form.ordered) return readTime(form, bytes, at, end, time) ? form : undefined;
    const fits = DATE_ORDERS.flatMap((order) =>
      readTime(inOrder(form, order), bytes, at, end, time) ? [{ order, seconds: time.seconds }] : [],
    );
    if (fits.length === 0) return undefined;
    if (fits.length === 1) this.dateOrder ??= fits[0].order;
    const chosen = fits.find(({ order }) => order === this.dateOrder);
    if (this.dateOrder && !chosen)
      this.doubts.fault(`${this.quote(finding)} is not a date in the order ${this.dateOrder}`);
    else if (!chosen && fits.some(({ seconds }) => seconds !== fits[0].seconds)) {
      const flags = fits.map(({ order }) => `--date-order ${order}`);
      this.doubts.fault(`${this.quote(finding)} reads in more than one way; pass ${flags.join(' or ')}`);
    }
    const right = inOrder(form, (chosen ?? fits[0]).order);
    readTime(right, bytes, at, end, time);
    return right;
  }

  /** So that the next such line needs no search. */
  private keep(entry: EntryForm, lead: string): void {
    const { forms } = this;
    const { field, form } = entry;
    if (forms.length === MAX_FORMS || lead.length > MAX_LEAD_BYTES || CONTROL.test(lead)) return;
    if (form.ordered && !this.dateOrder) return;
    // The field that the user names counts, even behind another time.
    const { timeField } = this.settings;
    if (field < 0 ? timeField && !lead.includes(`${timeField}=`) : !this.fields.standsAlone(field)) return;
    if (
      !forms.some(
        (known) => known.form === form && known.field === field && Buffer.compare(known.lead, entry.lead) === 0,
      )
    )
      forms.push(entry);
  }

  private passOver(finding: Finding, prefix: string, reason: string, flag: string = '--record-start'): false {
    const { timeField } = this.settings;
    const noField = timeField
      ? `this JSON entry has no time in '${timeField}', so its line starts no record; see --time-field`
      : 'no field of this JSON entry is known to hold its time, so its line starts no record; name one with --time-field';
    const cause =
      finding.field === -1 ? noField : `${this.quote(finding)} ${reason}, so its line starts no record; see ${flag}`;
    this.doubts.passOver(finding, prefix, cause);
    return false;
  }

  private quote({ form, bytes, at, end }: Finding): string {
    const time = new Time();
    if (form) readTime(form, bytes, at, end, time);
    return quoted(textOf(bytes, at, form && time.end > at ? time.end : Math.min(end, at + MAX_LEAD_BYTES)));
  }
}

/** The lead with its colours, unless there are any inside the time or the object. */
function leadAsWritten(
  raw: string,
  prefix: string,
  text: string,
  { lead, form, field, bytes, at, end }: Finding,
): string | undefined {
  const time = new Time();
  if (!form || !readTime(form, bytes, at, end, time)) return undefined;
  const start = raw.indexOf(field === undefined ? text.slice(at, time.end) : text.slice(lead.length));
  const written = raw.slice(0, start);
  return start >= 0 && !CONTROL.test(written) && written.replace(INVISIBLE, '') === prefix + lead ? written : undefined;
}
