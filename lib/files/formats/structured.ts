import { keepWholeNames, mayHideName } from '../columns/column-spec';
import type { Format } from '../external-sort/format';
import type { Input } from '../io/input';
import type { Settings } from '../options';
import type { FormatName } from '../types';
import type { Decompressor } from './compression';
import { lineEndOf } from './look-ahead';
import { topLength } from './margins';
import { Texts } from './sampled';
import { tableFormat } from './table';

const SNIFFED_BYTES = 1 << 20;
/** A bracket may also open a log's timestamp. */
const JSON_START = /^\{\s*["}]|^\[(?!\d+[-:/])\s*([[\]{"\d-]|true|false|null|NaN|Infinity|$)/;

/** A table or JSON. `named` is what the options or the extension say, and `check` refuses options that do not fit. */
export async function structuredFormat(
  inputs: readonly Input[],
  named: FormatName | undefined,
  settings: Settings,
  decompressor: Decompressor,
  check: (name: FormatName) => void,
): Promise<Format> {
  const texts = new Texts(settings.encoding, decompressor);
  let [lead] = inputs;
  for (const input of inputs) {
    if ((await texts.open(input)) !== texts.first) continue;
    lead = input;
    break;
  }
  if (settings.by && mayHideName(settings.by))
    settings = { ...settings, by: keepWholeNames(settings.by, (await lead.peek(SNIFFED_BYTES)).toString()) };
  let name = named;
  // Files named .json often hold JSON Lines.
  if (!name || (name === 'json' && !settings.format && !settings.at)) {
    const start = await lead.peek(SNIFFED_BYTES);
    const top = topLength(start, lineEndOf(start).at(-1) as number, settings);
    const text = start.subarray(top).toString().trimStart();
    if (JSON_START.test(text))
      name = await (await import('./json')).jsonKind(text, lead, inputs.length, named !== undefined, settings);
  }
  check((name ??= 'csv'));
  if (name !== 'json' && name !== 'jsonl') return tableFormat(inputs, lead, texts, settings);
  // Loaded only now, so that sorting a table starts sooner.
  return (await import('./json')).jsonFormat(inputs, lead, texts, name === 'json', settings);
}
