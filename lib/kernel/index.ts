export { backend, kernel } from './choice';
export { allocate, allocateResult } from './memory';
