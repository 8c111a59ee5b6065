import { extname } from 'node:path';
import type { Format } from '../engine/format';
import type { Input } from '../io/input';
import { COLUMN_FLAGS, flagInUse, LINE_FLAGS, type Settings, TABLE_FLAGS, TEXT_FLAGS } from '../options';
import type { FormatName } from '../types';
import { f64Format } from './f64';
import { linesFormat } from './lines';

const BY_EXTENSION: ReadonlyMap<string, FormatName> = new Map([
  ['.csv', 'csv'],
  ['.tsv', 'tsv'],
  ['.tab', 'tsv'],
  ['.jsonl', 'jsonl'],
  ['.ndjson', 'jsonl'],
  ['.json', 'json'],
  ['.f64', 'f64'],
]);

const REFUSED_FLAGS: Readonly<Record<FormatName, Readonly<Record<string, string>>>> = {
  lines: { ...COLUMN_FLAGS, ...TABLE_FLAGS },
  csv: LINE_FLAGS,
  tsv: LINE_FLAGS,
  jsonl: { ...LINE_FLAGS, ...TABLE_FLAGS },
  json: { ...LINE_FLAGS, ...TABLE_FLAGS },
  f64: { ...LINE_FLAGS, ...COLUMN_FLAGS, ...TABLE_FLAGS, ...TEXT_FLAGS },
};

export async function chooseFormat(inputs: readonly Input[], settings: Settings): Promise<Format> {
  const lineFlag = flagInUse(settings, LINE_FLAGS);
  const named = settings.format ?? (lineFlag ? 'lines' : (byExtension(inputs) ?? (settings.by ? undefined : 'lines')));
  const check = (name: FormatName): void => {
    const flag = flagInUse(settings, REFUSED_FLAGS[name]);
    if (flag === undefined) return;
    const remedy =
      name !== 'lines' ? 'see --help' : lineFlag ? `${lineFlag} is for lines` : 'name another with --format';
    throw new TypeError(`ordkit: ${flag} does not apply to the format ${name}; ${remedy}`);
  };
  if (named) check(named);
  if (named === 'lines') return linesFormat(settings);
  if (named === 'f64') return f64Format(settings);
  // Loaded only now, so that sorting lines starts sooner.
  const { structuredFormat } = await import('./structured');
  return structuredFormat(inputs, named, settings, check);
}

function byExtension(inputs: readonly Input[]): FormatName | undefined {
  for (const { name } of inputs) {
    const format = BY_EXTENSION.get(extname(name).toLowerCase());
    if (format) return format;
  }
  return undefined;
}
