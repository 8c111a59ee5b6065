import { NO_BYTES } from '../../base/bytes';
import { Cell } from '../columns/cell';
import { type ColumnSpec, parseBy, unknownColumn } from '../columns/column-spec';
import { Columns, type Row } from '../columns/columns';
import type { Block } from '../engine/block';
import type { Format, Scanner } from '../engine/format';
import { errorAt, quoted } from '../errors';
import type { Input } from '../io/input';
import { type KeyWriter, SAME_CASE } from '../keys/key-writer';
import type { Settings } from '../options';
import { findLayout, type Layout, looseName, MAX_COLUMNS } from './csv-layout';
import { RowScanner, UNCLOSED, UNFINISHED } from './csv-rows';
import { encoderFor } from './encoding';
import { endLine, lookAhead, sampleColumns, type Texts } from './sampled';

/** CSV and its relatives. `lead` is the first input that is not empty. */
export async function tableFormat(
  inputs: readonly Input[],
  lead: Input,
  texts: Texts,
  settings: Settings,
): Promise<Format> {
  const given = settings.by && parseBy(settings.by);
  const wanted = (given ?? [])
    .map(({ name }: ColumnSpec): string => name)
    .filter((name: string): boolean => !isColumnNumber(name));
  const layouts = new Map<Input, Layout>();
  const heads = new Map<Input, Uint8Array>();

  async function layoutOf(input: Input): Promise<Layout> {
    const known = layouts.get(input);
    if (known) return known;
    const legacy = (await texts.open(input)).encoding === 'windows-1252';
    const layout = await lookAhead(input, (start: Buffer, final: boolean): Layout | undefined =>
      findLayout(start, final, legacy, wanted, settings),
    );
    if (input === lead) heads.set(input, Buffer.from(await input.peek(layout.headBytes)));
    else if ((await input.peek(1)).length > 0) checkSameTable(layout, input, first, lead);
    input.skip(layout.headBytes);
    layouts.set(input, layout);
    return layout;
  }

  const first = await layoutOf(lead);
  const names = first.header ?? Array.from({ length: first.width }, (_: unknown, i: number): string => String(i + 1));
  const hasRows = first.header !== undefined || (settings.header === false && (await lead.peek(1)).length > 0);
  const specs = given ?? names.map((name: string, i: number): ColumnSpec => ({ name: name || String(i + 1) }));
  const indexes = specs.map(({ name }: ColumnSpec, i: number): number =>
    given && hasRows ? findColumn(name, names, first, lead.name) : i,
  );
  const columns = new Columns(specs, settings);
  const open = async (input: Input): Promise<Scanner> =>
    new TableScanner(input.name, await layoutOf(input), columns, indexes, !given);
  await sampleColumns(inputs, columns, open);

  const { encoding, mark } = await texts.open(lead);
  const head = heads.get(lead) as Uint8Array;
  // A header that ends its file needs a line end only if another file's records follow.
  const unended = head.length > 0 && head[head.length - 1] !== first.dialect.newline && inputs.length > 1;
  return {
    ordering: columns.ordering,
    head: Buffer.concat([mark, head, unended ? first.lineEnd : NO_BYTES]),
    suffix: NO_BYTES,
    encode: encoderFor(encoding),
    open,
    finish: (): void => columns.finish(),
  };
}

function isColumnNumber(name: string): boolean {
  return /^\d+$/.test(name);
}

function findColumn(name: string, names: readonly string[], { width }: Layout, file: string): number {
  for (const simplify of [String, looseName]) {
    const simple = names.map((other: string): string => simplify(other));
    const [index, last] = [simple.indexOf(simplify(name)), simple.lastIndexOf(simplify(name))];
    if (index < last)
      throw new Error(
        `ordkit: ${file}: columns ${index + 1} and ${last + 1} are both named ${quoted(name)}; give the number of one`,
      );
    if (index >= 0) return index;
  }
  if (isColumnNumber(name) && Number(name) >= 1 && Number(name) <= Math.max(names.length, width))
    return Number(name) - 1;
  throw unknownColumn(file, name, names);
}

function checkSameTable(layout: Layout, input: Input, first: Layout, lead: Input): void {
  const [names, expected] = [layout, first].map(({ header }: Layout): string =>
    (header ?? []).map(looseName).join('\n'),
  );
  const differs = (what: string): Error =>
    errorAt({ file: input.name, line: Math.max(layout.headLines, 1) }, `the ${what} differs from that of ${lead.name}`);
  if (names !== expected) throw differs('header');
  if (layout.dialect.delimiter !== first.dialect.delimiter) throw differs('delimiter');
  if (layout.dialect.newline !== first.dialect.newline && (layout.header === undefined || layout.headLines > 0))
    throw differs('kind of line end');
}

class TableScanner implements Scanner, Row {
  line: number;
  private readonly rows: RowScanner;
  private readonly current: Cell = new Cell();
  private bytes: Uint8Array = NO_BYTES;

  constructor(
    readonly file: string,
    private readonly layout: Layout,
    private readonly columns: Columns,
    private readonly indexes: readonly number[],
    private readonly byWholeRow: boolean,
  ) {
    this.line = layout.headLines + 1;
    this.rows = new RowScanner(
      layout.dialect,
      Math.min(indexes.reduce((a: number, b: number): number => Math.max(a, b), 0) + 1, MAX_COLUMNS),
    );
  }

  scan(block: Block, from: number, to: number, final: boolean): number {
    const { rows, columns } = this;
    const bytes = (this.bytes = block.records.bytes);
    while (from < to && !columns.hasEnoughRows) {
      let end = rows.scan(bytes, from, to, final);
      if (end === UNFINISHED) break;
      if (end === UNCLOSED) {
        const cause = 'a quote is opened and not closed; if quotes are ordinary characters here, pass --no-quotes';
        throw errorAt({ file: this.file, line: this.line + rows.breaks }, cause);
      }
      if (bytes[end - 1] !== rows.dialect.newline && !columns.sampling) end = endLine(bytes, end, this.layout.lineEnd);
      columns.take(this, block, from, end);
      this.line += 1 + rows.breaks;
      from = end;
    }
    return from;
  }

  cell(column: number): Cell {
    return this.rows.readCell(this.indexes[column], this.current);
  }

  isBlank(): boolean {
    return this.rows.isBlank();
  }

  /** With no `--by`, the extra cells of a ragged row count too, or `-u` would drop rows that differ. */
  writeRest(keys: KeyWriter): void {
    if (this.byWholeRow) keys.text(this.bytes, this.rows.restStart(), this.rows.contentEnd, SAME_CASE);
  }
}
