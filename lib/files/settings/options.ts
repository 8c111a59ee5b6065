import { listChoices } from '../../base/describe';
import { abortSignal, checkNames } from '../../base/option-checks';
import { callback, SORT_WORDS, type Value } from './flag-values';
import { COMMAND_ONLY, FLAG_NAMES, type FlagName, FLAGS, spellingsOf } from './flags';
import type { Encoding, FormatName, SortFileOptions, SortWord } from './types';

/** The options, checked and with one spelling for each value. */
export interface Settings extends Omit<
  SortFileOptions,
  'by' | 'per' | 'encoding' | 'decimal' | 'locale' | 'missing' | 'timeZone'
> {
  /** Each is `ZONE` or `FILE=ZONE`. */
  readonly timeZone: readonly string[] | undefined;
  readonly missing: readonly string[] | undefined;
  /** All the keys: those of `--per`, then those of `--by`. */
  readonly by: readonly string[] | undefined;
  readonly per: readonly string[] | undefined;
  readonly encoding: Encoding | undefined;
  readonly decimal: '.' | ',' | undefined;
  readonly locale: Intl.Collator | undefined;
  readonly recordStart?: RegExp;
  readonly memory: number | undefined;
  readonly threads: number;
  /** Of the whole output. With `--per`, the count is in `topPerGroup` instead. */
  readonly top: number;
  readonly topPerGroup?: number;
  readonly onWarning: (message: string) => void;
  /** The readings that earlier passes have settled, by the key's place. Absent where the inputs can be read only once. */
  readonly settled?: Readonly<Record<number, string>>;
}

const CHECKS: Record<string, Value['check']> = {};
for (const name of FLAG_NAMES)
  if (!(COMMAND_ONLY as readonly string[]).includes(name)) CHECKS[name] = FLAGS[name][1].check;
Object.assign(CHECKS, { signal: abortSignal, onWarning: callback, onHint: callback, onProgress: callback });

/** What does the job of a flag for lines in a table. */
const FOR_COLUMNS: Readonly<Partial<Record<FlagName, string>>> = {
  fieldSeparator: '--delimiter',
  numeric: '--by NAME:number',
  generalNumeric: '--by NAME:number',
  humanNumeric: '--by NAME:size',
  versionSort: '--by NAME:version',
  monthSort: '--by NAME:month',
  ignoreCase: '--by NAME:icase',
};

/** What does the job of a flag for `--by` among groups. */
const FOR_GROUPS: Readonly<Partial<Record<FlagName, string>>> = {
  reverse: 'to reverse the groups, write --per NAME:desc',
  unique: 'for the first row of each group, pass --top 1',
  natural: 'for groups in natural order, write --per NAME:natural',
};

export function resolveSettings(options: unknown = {}): Settings {
  const given = checkNames(options, Object.keys(CHECKS));
  const settings: Record<string, unknown> = { top: Infinity, threads: Infinity, onWarning: process.emitWarning };
  for (const name in given) if (given[name] !== undefined) settings[name] = CHECKS[name](given[name], name);
  if (settings.sort) settings[SORT_WORDS[settings.sort as SortWord]] = true;
  if (settings.per) Object.assign(settings, groupSettings(settings as unknown as Settings));
  // Such a merge stops reading before it comes to the footers.
  if (settings.footer && settings.merge && settings.top !== Infinity)
    throw new TypeError('ordkit: --footer cannot be used with both -m and --top');
  if (settings.natural && settings.locale)
    throw new TypeError('ordkit: --natural and --locale cannot be used together');
  return settings as unknown as Settings;
}

function groupSettings(settings: Settings): Partial<Settings> {
  const { per = [], by, top } = settings;
  const idle = !by && (['reverse', 'unique', 'natural', 'locale'] as const).find((name) => settings[name]);
  if (idle) {
    const remedy = FOR_GROUPS[idle] ? `; ${FOR_GROUPS[idle]}` : '';
    throw new TypeError(`ordkit: with --per, ${spellingsOf(idle)[0]} needs --by${remedy}`);
  }
  const keys = { by: [...per, ...(by ?? [])] };
  return top === 0 || top === Infinity ? keys : { ...keys, top: Infinity, topPerGroup: top };
}

/** The first flag in use that no other format takes, and that therefore asks for this one. */
export function flagOnlyFor(format: FormatName, settings: Settings): string | undefined {
  const name = flagsInUse(settings).find((one) => FLAGS[one][2].every((taker) => taker === format));
  return name && spellingsOf(name)[0];
}

/** Refuses a flag that does not apply to the format. */
export function checkFlags(format: FormatName, settings: Settings): void {
  const used = flagsInUse(settings);
  const refused = used.find((name) => !FLAGS[name][2].includes(format));
  if (!refused) return;
  const replacements = used
    .filter((name) => settings.by && FOR_COLUMNS[name])
    .map((name) => `for ${spellingsOf(name)[0]}, write ${FOR_COLUMNS[name]}`);
  const lineFlag = format === 'lines' && flagOnlyFor('lines', settings);
  const remedy = lineFlag ? `${lineFlag} is for lines` : `it needs --format ${listChoices(FLAGS[refused][2])}`;
  throw new TypeError(
    `ordkit: ${spellingsOf(refused)[0]} does not apply to the format ${format}; ${replacements.join('; ') || remedy}`,
  );
}

function flagsInUse(settings: Settings): FlagName[] {
  const used = FLAG_NAMES.filter((name) => settings[name as keyof Settings] !== undefined);
  // `by` is then set even where `--by` was not given.
  return settings.per ? used.filter((name) => name !== 'by') : used;
}
