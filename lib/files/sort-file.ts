import { openSync } from 'node:fs';
import { devNull } from 'node:os';
import { onAbort } from '../base/abort';
import { hasCode, Misread } from './common/errors';
import { Accounts } from './records/accounts';
import { Background } from './external-sort/background';
import { BlockSpiller } from './external-sort/block-spiller';
import type { Format } from './records/format';
import type { Job } from './external-sort/job';
import { checkInput, mergeInputs, sortInputs } from './external-sort/operations';
import { SpilledRuns } from './external-sort/spilled-runs';
import { chooseFormat } from './formats/choose';
import { packingBySignature, warnIfNamedAsCompressed } from './text/compression';
import { Descriptor } from './io/descriptors';
import { readFileList } from './io/file-list';
import { dismiss, Input } from './io/input';
import { memoryBudget } from './settings/memory';
import { isStream, openOutput } from './io/open-output';
import type { Output } from './io/output';
import { identityOf, pathOf } from './io/paths';
import { resolveSettings, type Settings } from './settings/options';
import type { FileInput, FileOutput, FileResult, SortFileOptions } from './settings/types';

const MAX_BLOCK_BYTES = 1 << 18;
const MAX_NATIVE_BLOCK_BYTES = 2 << 20;
const MAX_MERGED_INPUTS = 32;
/** Under `--locale` keys become strings, on a heap that has a limit of its own. */
const MAX_COLLATED_MEMORY = 512 << 20;
/** An input this small is sorted in the time that it takes to find out the system's limits. */
const MAX_SMALL_INPUT = 1 << 14;
const SMALL_BUDGET = 32 << 20;

/**
 * Sorts files of any size, as the `ordkit` command does. A file at `output` is replaced only once all is written, so
 * it may be one of the inputs. With `check` or `explain` there is no output.
 * @example await sortFile('sales.csv', 'sales.csv', { by: 'state,price:desc' })
 */
export async function sortFile(
  inputs: FileInput | readonly FileInput[],
  output: FileOutput | null | undefined,
  options?: SortFileOptions,
): Promise<FileResult> {
  const settings = resolveSettings(options);
  let given: readonly FileInput[] = Array.isArray(inputs) ? inputs : [inputs];
  if (settings.files0From !== undefined) {
    if (given.length > 0) throw new TypeError('ordkit: --files0-from cannot be used with other inputs');
    given = await readFileList(settings.files0From, settings.signal);
  }
  if (given.length === 0) throw new TypeError('ordkit: there must be at least one input');
  if (settings.check && given.length > 1) throw new TypeError('ordkit: -c checks one file at a time');
  if (!hasOutput(settings) || !isStream(output as FileOutput))
    return run(given, output as FileOutput, settings, () => {});

  // A stream that fails stops the work as an abort does, whatever that is waiting for.
  const { signal } = settings;
  const controller = new AbortController();
  const stop = (reason: unknown): void => controller.abort(reason);
  if (signal?.aborted) stop(signal.reason);
  const forget = onAbort(signal, () => stop(signal?.reason));
  return run(given, output as FileOutput, { ...settings, signal: controller.signal }, stop).finally(forget);
}

function hasOutput({ check, explain }: Settings): boolean {
  return !check && !explain;
}

async function run(
  inputs: readonly FileInput[],
  output: FileOutput,
  settings: Settings,
  stop: (reason: unknown) => void,
): Promise<FileResult> {
  const { signal, tmpDir } = settings;
  const isInput = (file: FileOutput): boolean => {
    const identity = identityOf(file);
    return identity !== undefined && inputs.some((input) => identityOf(input) === identity);
  };
  const sources: Input[] = [];
  let target: Output | undefined;
  let failure: unknown;
  try {
    signal?.throwIfAborted();
    const replaced = hasOutput(settings) ? identityOf(output) : undefined;
    for (const input of inputs) {
      const isReplaced = replaced !== undefined && identityOf(input) === replaced;
      sources.push(new Input(input, signal, isReplaced ? (pathOf(output) ?? '') : undefined));
    }
    const names = sources.map(({ name }) => name);
    if (settings.timeZone) (await import('./times/zones')).checkTimeZones(settings.timeZone, names);
    if (hasOutput(settings)) target = await openOutput(output, { signal, tmpDir, isInput, stop });
    const result = await untilSettled(sources, target, settings);
    if (target) warnIfNamedAsCompressed(pathOf(output) ?? '', settings.onWarning);
    // Windows does not rename over a file that is open.
    await Promise.all(sources.map((source) => source.close()));
    await target?.commit();
    return result;
  } catch (error) {
    failure = error;
    throw error;
  } finally {
    for (const input of inputs.slice(sources.length)) dismiss(input);
    await Promise.all([target?.release(failure), ...sources.map((source) => source.close())]);
  }
}

/** Starts again where a late cell settles how a key is read. Each key does so once at most. */
async function untilSettled(sources: Input[], target: Output | undefined, given: Settings): Promise<FileResult> {
  const said = new Set<string>();
  const onWarning = (message: string): void => {
    if (!said.has(message)) given.onWarning(message);
    said.add(message);
  };
  // A merge writes as it reads, so it cannot start again.
  const canRepeat = !given.merge && sources.every(({ canReopen }) => canReopen);
  for (let settings: Settings = { ...given, onWarning, settled: canRepeat ? {} : undefined }; ;) {
    try {
      const accounts = new Accounts();
      const [layout, format] = await chooseFormat(sources, settings, accounts);
      if (settings.explain)
        return { records: 0, explanation: (await import('./layout/explain')).explain(layout, settings) };
      const job = await jobFor(format, accounts, await budgetFor(sources, settings), settings);
      const work = target ? write(sources, target, job, settings) : checkInput(sources[0], job);
      return await work.finally(() => job.seen?.clear());
    } catch (error) {
      if (!(error instanceof Misread)) throw error;
      settings = { ...settings, settled: { ...settings.settled, [error.key]: error.reading } };
      for (const [i, source] of sources.entries()) {
        await source.close();
        sources[i] = new Input(source.name, settings.signal, source.replacedAs);
      }
    }
  }
}

/** Its size does not tell: it may be compressed, or one of those under /proc that claim to be empty. */
async function isSmall(input: Input): Promise<boolean> {
  if ((input.size ?? Infinity) > MAX_SMALL_INPUT) return false;
  const start = await input.peek(MAX_SMALL_INPUT + 1);
  return start.length <= MAX_SMALL_INPUT && !packingBySignature(start.toString('latin1', 0, 4));
}

async function budgetFor(sources: readonly Input[], { memory, locale }: Settings): Promise<number> {
  memory ??= sources.length === 1 && (await isSmall(sources[0])) ? SMALL_BUDGET : memoryBudget(undefined);
  return locale ? Math.min(memory, MAX_COLLATED_MEMORY) : memory;
}

async function jobFor(format: Format, accounts: Accounts, memory: number, settings: Settings): Promise<Job> {
  const { top, threads, tmpDir, signal, unique = false, onWarning: warn, onProgress: report = () => {} } = settings;
  const blockBytes = Math.min(memory >> 4, Math.max(memory >> 8, 4096), MAX_BLOCK_BYTES);
  // A block is encoded in one piece, on this thread.
  const nativeBlockBytes = Math.max(blockBytes, format.encode ? 0 : Math.min(memory >> 8, MAX_NATIVE_BLOCK_BYTES));
  const background = new Background(threads, signal);
  accounts.lineEndBytes = format.tail ? 0 : format.suffix.length;
  const seen =
    unique && format.spellings ? new (await import('./external-sort/seen-set')).SeenSet(tmpDir, signal) : undefined;
  return {
    format,
    accounts,
    memory,
    blockBytes,
    nativeBlockBytes,
    unique,
    seen,
    top,
    threads,
    background,
    tmpDir,
    signal,
    warn,
    report,
  };
}

async function write(
  inputs: readonly Input[],
  output: Output,
  job: Job,
  { merge, batchSize = Infinity }: Settings,
): Promise<FileResult> {
  const runs = new SpilledRuns(new BlockSpiller(job), job.memory, job.tmpDir, job.signal);
  try {
    const result = await (merge
      ? mergeInputs(inputs, Math.min(mergeFanIn(), batchSize), output, runs, job)
      : sortInputs(inputs, output, runs, job));
    await job.accounts.check(inputs, result.records === job.top);
    return result;
  } finally {
    runs.close();
  }
}

/** Finds by trial how many more files the process may open, and leaves two for runs on disk. */
function mergeFanIn(): number {
  const opened: number[] = [];
  try {
    while (opened.length < MAX_MERGED_INPUTS + 2) opened.push(openSync(devNull, 'r'));
  } catch (error) {
    // A sandbox that hides the device says nothing about the limit.
    if (opened.length === 0 && !hasCode(error, ['EMFILE', 'ENFILE'])) return MAX_MERGED_INPUTS;
  }
  for (const fd of opened) void new Descriptor(fd).release();
  return Math.max(opened.length - 2, 1);
}
