import type { Format } from '../engine/format';
import type { Input } from '../io/input';
import type { Settings } from '../options';
import type { FormatName } from '../types';
import { jsonFormat } from './json';
import { Texts } from './sampled';
import { tableFormat } from './table';

const SNIFFED_BYTES: number = 1 << 20;

/** A table or JSON. `named` is what the options or the extension say, and `check` refuses options that do not fit. */
export async function structuredFormat(
  inputs: readonly Input[],
  named: FormatName | undefined,
  settings: Settings,
  check: (name: FormatName) => void,
): Promise<Format> {
  const texts = new Texts(settings.encoding);
  let [lead] = inputs;
  for (const input of inputs) {
    if ((await texts.open(input)) !== texts.first) continue;
    lead = input;
    break;
  }
  let name = named;
  // Files named .json often hold JSON Lines.
  if (!name || (name === 'json' && !settings.format))
    name = byContent((await lead.peek(SNIFFED_BYTES)).toString()) ?? name ?? 'csv';
  check(name);
  return name === 'csv' || name === 'tsv'
    ? tableFormat(inputs, lead, texts, settings)
    : jsonFormat(inputs, lead, texts, name === 'json', settings);
}

/** Undefined for what does not look like JSON. */
function byContent(start: string): FormatName | undefined {
  const text = start.trimStart();
  const lineEnd = text.search(/[\r\n]|$/);
  if (/^\{\s*["}]/.test(text)) return text.slice(0, lineEnd).trim() === '{' ? 'json' : 'jsonl';
  if (!/^\[\s*([[\]{"\d-]|true|false|null|$)/.test(text)) return undefined;
  return isJson(text.slice(0, lineEnd)) && text.slice(lineEnd).trim() !== '' ? 'jsonl' : 'json';
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
