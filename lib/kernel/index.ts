export { backend, kernel } from './choice';
export { allocateResult, runInBackground, runNow, startRun } from './run';
