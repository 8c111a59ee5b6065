import { NO_BYTES } from '../../base/bytes';
import { COMMA, CR, LF } from '../ascii';
import { type ColumnSpec, parseBy, unknownColumn } from '../columns/column-spec';
import { Columns } from '../columns/columns';
import type { Format, Scanner } from '../engine/format';
import { errorAt } from '../errors';
import type { Input } from '../io/input';
import type { Settings } from '../options';
import { encoderFor } from './encoding';
import { PathNode } from './json-paths';
import { JsonArrayScanner, type JsonKeys, JsonLineScanner, type JsonText } from './json-records';
import { CLOSE_ARRAY, OPEN_ARRAY, skipWhitespace } from './json-values';
import { lookAhead, sampleColumns, type Texts } from './sampled';

const SNIFFED_BYTES: number = 1 << 16;

/** JSON Lines, or with `isArray` one array in each input. `lead` is the first input that is not empty. */
export async function jsonFormat(
  inputs: readonly Input[],
  lead: Input,
  texts: Texts,
  isArray: boolean,
  settings: Settings,
): Promise<Format> {
  const given = settings.by && parseBy(settings.by);
  const specs = given ?? [{ name: 'value' }];
  const columns = new Columns(specs, settings);
  const keys: JsonKeys = {
    columns,
    names: given?.map(({ name }: ColumnSpec): string => name),
    root: new PathNode(
      new Map(
        specs.map(({ name }: ColumnSpec, path: number): [number, string[]] => [path, given ? name.split('.') : []]),
      ),
    ),
    seen: specs.map((): boolean => false),
    examples: new Set(),
    records: 0,
  };
  const describe = async (input: Input): Promise<JsonText> => ({
    file: input.name,
    legacy: (await texts.open(input)).encoding === 'windows-1252',
    lineEnd: lineEndOf(await input.peek(SNIFFED_BYTES)),
  });
  const arrays = new ArrayInputs(lead, keys);
  const open = async (input: Input): Promise<Scanner> => {
    const text = await describe(input);
    return isArray && (await input.peek(1)).length > 0 ? arrays.open(input, text) : new JsonLineScanner(text, keys);
  };
  const checkPaths = (): void => {
    const missing = keys.seen.indexOf(false);
    if (missing >= 0 && keys.records > 0) throw unknownColumn(lead.name, specs[missing].name, [...keys.examples]);
  };
  if (await sampleColumns(inputs, columns, open)) checkPaths();

  const { encoding, mark } = await texts.open(lead);
  const { head, suffix, tail } = arrays.frame();
  return {
    ordering: columns.ordering,
    head: Buffer.concat([mark, head]),
    suffix,
    tail,
    encode: encoderFor(encoding),
    open,
    finish(): void {
      checkPaths();
      columns.finish();
    },
  };
}

function lineEndOf(start: Buffer): Uint8Array {
  const at = start.indexOf(LF);
  if (at < 0) return Uint8Array.of(start.subarray(0, -1).includes(CR) ? CR : LF);
  return start[at - 1] === CR ? Uint8Array.of(CR, LF) : Uint8Array.of(LF);
}

/** Opens arrays, and lays the output out as the first of them is. */
class ArrayInputs {
  /** Each input's text up to its first element. */
  private readonly openings: Map<Input, Buffer> = new Map();
  private leadScanner: JsonArrayScanner | undefined;

  constructor(
    private readonly lead: Input,
    private readonly keys: JsonKeys,
  ) {}

  async open(input: Input, text: JsonText): Promise<Scanner> {
    const opening = this.openings.get(input) ?? (await readOpening(input));
    this.openings.set(input, opening);
    const scanner = new JsonArrayScanner(text, this.keys);
    scanner.line += opening.filter((byte: number): boolean => byte === text.lineEnd.at(-1)).length;
    if (input === this.lead) this.leadScanner = scanner;
    return scanner;
  }

  /** To be asked after the sample, which shows the separator. */
  frame(): Pick<Format, 'head' | 'suffix' | 'tail'> {
    const head = this.openings.get(this.lead);
    if (!head) return { head: NO_BYTES, suffix: NO_BYTES };
    const sampled = this.leadScanner?.spacing;
    const indent = head.subarray(head.indexOf(OPEN_ARRAY) + 1);
    // A merge that `--top` cuts short may never reach the array's end.
    const tail = (): Uint8Array =>
      this.leadScanner?.spacing.closing ?? sampled?.closing ?? Uint8Array.of(CLOSE_ARRAY, LF);
    return { head, suffix: sampled?.separator ?? Buffer.concat([Uint8Array.of(COMMA), indent]), tail };
  }
}

async function readOpening(input: Input): Promise<Buffer> {
  const opening = await lookAhead(input, (start: Buffer, final: boolean): Buffer | undefined => {
    const bracket = skipWhitespace(start, 0, start.length);
    const end = skipWhitespace(start, bracket + 1, start.length);
    if (end >= start.length && !final) return undefined;
    if (start[bracket] === OPEN_ARRAY) return Buffer.from(start.subarray(0, end));
    const line = start.toString('latin1', 0, bracket).split('\n').length;
    throw errorAt({ file: input.name, line }, 'the JSON is not an array; for one value to a line, pass --format jsonl');
  });
  input.skip(opening.length);
  return opening;
}
