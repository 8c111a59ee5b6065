import { openSync } from 'node:fs';
import { devNull } from 'node:os';
import { onAbort } from '../base/abort';
import { BlockSpiller } from './engine/block-spiller';
import type { Format } from './engine/format';
import type { Job } from './engine/job';
import { checkInput, mergeInputs, sortInputs } from './engine/operations';
import { SpilledRuns } from './engine/spilled-runs';
import { chooseFormat } from './formats/choose';
import { Descriptor } from './io/descriptors';
import { dismiss, Input } from './io/input';
import { isStream, openOutput, type Output } from './io/output';
import { identityOf } from './io/paths';
import { resolveSettings, type Settings } from './options';
import type { FileInput, FileOutput, FileResult, SortFileOptions } from './types';

const MAX_BLOCK_BYTES: number = 1 << 18;
const MAX_MERGED_INPUTS: number = 32;
/** Under `--locale` keys become strings, on a heap that has a limit of its own. */
const MAX_COLLATED_MEMORY: number = 512 << 20;

/**
 * Sorts files of any size, as the `ordkit` command does. A file at `output` is replaced only once all is written, so
 * it may be one of the inputs. With `check` there is no output.
 * @example await sortFile('sales.csv', 'sales.csv', { by: 'state,price:desc' })
 */
export async function sortFile(
  inputs: FileInput | readonly FileInput[],
  output: FileOutput | null | undefined,
  options?: SortFileOptions,
): Promise<FileResult> {
  const settings = resolveSettings(options);
  const given: readonly FileInput[] = Array.isArray(inputs) ? inputs : [inputs];
  if (given.length === 0) throw new TypeError('ordkit: there must be at least one input');
  if (settings.check && given.length > 1) throw new TypeError('ordkit: -c checks one file at a time');
  if (settings.check || !isStream(output as FileOutput))
    return run(given, output as FileOutput, settings, (): void => {});

  // A stream that fails stops the work as an abort does, whatever that is waiting for.
  const { signal } = settings;
  const controller = new AbortController();
  const stop = (reason: unknown): void => controller.abort(reason);
  if (signal?.aborted) stop(signal.reason);
  const forget = onAbort(signal, (): void => stop(signal?.reason));
  return run(given, output as FileOutput, { ...settings, signal: controller.signal }, stop).finally(forget);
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
    return identity !== undefined && inputs.some((input: FileInput): boolean => identityOf(input) === identity);
  };
  const sources: Input[] = [];
  let target: Output | undefined;
  let failure: unknown;
  try {
    signal?.throwIfAborted();
    for (const input of inputs) sources.push(new Input(input, signal));
    if (!settings.check) target = await openOutput(output, { signal, tmpDir, isInput, stop });
    const job = jobFor(await chooseFormat(sources, settings), settings);
    if (!target) return await checkInput(sources[0], job);
    const result = await write(sources, target, job, settings.merge === true);
    await target.commit();
    return result;
  } catch (error) {
    failure = error;
    throw error;
  } finally {
    for (const input of inputs.slice(sources.length)) dismiss(input);
    await Promise.all([target?.release(failure), ...sources.map((source: Input): Promise<void> => source.close())]);
  }
}

function jobFor(format: Format, settings: Settings): Job {
  const { top, threads, tmpDir, signal, unique = false, onProgress = (): void => {} } = settings;
  const memory = settings.locale ? Math.min(settings.memory, MAX_COLLATED_MEMORY) : settings.memory;
  const blockBytes = Math.min(memory >> 4, Math.max(memory >> 8, 4096), MAX_BLOCK_BYTES);
  return { format, memory, blockBytes, unique, top, threads, tmpDir, signal, report: onProgress };
}

async function write(inputs: readonly Input[], output: Output, job: Job, merge: boolean): Promise<FileResult> {
  const runs = new SpilledRuns(new BlockSpiller(job), job.memory, job.tmpDir, job.signal);
  try {
    return await (merge ? mergeInputs(inputs, mergeFanIn(), output, runs, job) : sortInputs(inputs, output, runs, job));
  } finally {
    runs.close();
  }
}

/** Finds by trial how many more files the process may open, and leaves two for runs on disk. */
function mergeFanIn(): number {
  const opened: number[] = [];
  try {
    while (opened.length < MAX_MERGED_INPUTS + 2) opened.push(openSync(devNull, 'r'));
  } catch {
    // That is the limit.
  }
  for (const fd of opened) void new Descriptor(fd).release();
  return Math.max(opened.length - 2, 1);
}
