type WaitAsync = (cell: Int32Array, index: number, value: number, milliseconds: number) => { value: Promise<string> };

/**
 * Waits for a time, or for `until` if that comes first. It uses no timer function: a test framework may have faked
 * those, even before this module loaded, and then they never fire.
 */
export async function wait(milliseconds: number, until?: Promise<unknown>): Promise<void> {
  // Not the global, which a test framework's imitation of a browser may lack. Loaded only now, as it is seldom needed.
  const { MessageChannel } = await import('node:worker_threads');
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const wake = (): void => void Atomics.notify(cell, 0);
  // Unlike a timer, the wait does not keep the process alive. A port with a listener does.
  const { port1 } = new MessageChannel();
  port1.on('message', wake);
  until?.then(wake, wake);
  await (Atomics as unknown as { waitAsync: WaitAsync }).waitAsync(cell, 0, 0, milliseconds).value;
  port1.close();
}
