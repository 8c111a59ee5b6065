import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import { BlockSpiller } from './engine/block-spiller';
import type { Format } from './engine/format';
import type { Job } from './engine/job';
import { checkInput, mergeInputs, sortInputs } from './engine/operations';
import { SpilledRuns } from './engine/spilled-runs';
import { chooseFormat } from './formats/choose';
import { Input } from './io/input';
import { openOutput, type Output } from './io/output';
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
  settings.signal?.throwIfAborted();

  const sources: Input[] = [];
  let target: Output | undefined;
  try {
    for (const input of given) sources.push(new Input(input, settings.signal));
    if (!settings.check) target = await openOutput(output as FileOutput, settings.signal);
    const job = jobFor(await chooseFormat(sources, settings), settings);
    if (!target) return await checkInput(sources[0], job);
    const result = await write(sources, target, job, settings.merge === true);
    await target.commit();
    return result;
  } catch (error) {
    target?.discard(error);
    throw error;
  } finally {
    for (const source of sources) source.close();
  }
}

function jobFor(format: Format, settings: Settings): Job {
  const { top, threads, tmpDir, signal, unique = false, onProgress = (): void => {} } = settings;
  const memory = settings.locale ? Math.min(settings.memory, MAX_COLLATED_MEMORY) : settings.memory;
  const blockBytes = Math.min(memory >> 4, Math.max(memory >> 8, 4096), MAX_BLOCK_BYTES);
  return { format, memory, blockBytes, unique, top, threads, tmpDir, signal, report: onProgress };
}

async function write(inputs: readonly Input[], output: Output, job: Job, merge: boolean): Promise<FileResult> {
  const runs = new SpilledRuns(new BlockSpiller(job), job.memory, job.tmpDir);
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
  for (const fd of opened) closeSync(fd);
  return Math.max(opened.length - 2, 1);
}
