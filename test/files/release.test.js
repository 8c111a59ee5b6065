// A sort that is stopped settles soon, and lets go of all that it holds.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { PassThrough, Writable } = require('node:stream');
const { setTimeout: sleep } = require('node:timers/promises');
const { sortFile, sortStream } = require('ordkit/files');
const { withFaults } = require('../support/faults');
const { useFolder } = require('../support/files');
const { runInProcess } = require('../support/process');

const CLOSED_EARLY = { code: 'ERR_STREAM_PREMATURE_CLOSE' };
const isStop = (reason) => reason === 'stop';

describe('an output stream that is destroyed', () => {
  const folder = useFolder();
  const big = () => folder.write('big', `${'x'.repeat(99)}\n`.repeat(3000));
  const accept = (chunk, _, done) => done();
  function destroySoon() {
    setImmediate(() => this.destroy());
  }

  const MOMENTS = {
    'before the start': () => new Writable({ write: accept }).destroy(),
    'under a write': () => new Writable({ write: destroySoon }),
    'between writes': () =>
      new Writable({
        write(chunk, _, done) {
          done();
          this.destroy();
        },
      }),
    'while it is full': () => ((sink) => (sink.once('readable', destroySoon), sink))(new PassThrough()),
    'as it ends': () => new Writable({ write: accept, final: destroySoon }),
  };
  for (const [moment, create] of Object.entries(MOMENTS)) {
    it(`rejects ${moment}, and leaves nothing open`, async () => {
      const path = big();
      for (const memory of [undefined, '64K']) {
        const { reason, openWhenSettled, misuse } = await withFaults(
          () => {},
          () => sortFile(path, create(), { memory }),
        );
        assert.match(reason.code, /^ERR_STREAM_(PREMATURE_CLOSE|DESTROYED)$/);
        assert.deepEqual([openWhenSettled, misuse], [[], []]);
      }
    });
  }

  it('rejects while the input is silent, with the error that it was given', async () => {
    for (const error of [undefined, new Error('mine')]) {
      const [input, output] = [new PassThrough(), new PassThrough()];
      setTimeout(() => output.destroy(error), 5);
      await assert.rejects(sortFile(input, output), error ?? CLOSED_EARLY);
      assert.ok(input.destroyed);
    }
  });

  it('rejects though it emits no close, as an input does', async () => {
    await assert.rejects(sortFile(big(), new Writable({ emitClose: false, write: destroySoon })), CLOSED_EARLY);
    for (const error of [undefined, new Error('mine')]) {
      for (const side of [0, 1]) {
        const streams = [0, 1].map(() => new PassThrough({ emitClose: false }));
        setTimeout(() => streams[side].destroy(error), 5);
        await assert.rejects(sortFile(...streams), error ?? CLOSED_EARLY);
        assert.ok(streams[1 - side].destroyed);
      }
    }
    const [input, output] = [0, 1].map(() => new PassThrough({ emitClose: false }));
    assert.deepEqual(await sortFile(input.end('b\na\n'), output.resume()), { records: 2 });
  });

  it('rejects if it closed or ended long before', async () => {
    const closed = new PassThrough().destroy();
    await once(closed, 'close');
    for (const output of [closed, new PassThrough().end()])
      await assert.rejects(sortFile(new PassThrough(), output), CLOSED_EARLY);
  });

  it('rejects when an HTTP client hangs up', async () => {
    const server = http.createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const long = folder.write('long', `${'x'.repeat(999)}\n`.repeat(30_000));
    try {
      for (const input of [new PassThrough(), long]) {
        const request = http.get({ host: '127.0.0.1', port: server.address().port }).on('error', () => {});
        const [, response] = await once(server, 'request');
        if (input === long) request.on('response', () => request.destroy());
        else request.destroy();
        await assert.rejects(sortFile(input, response), /cannot write the output|destroyed/);
      }
    } finally {
      server.close();
    }
  });
});

describe('a stopped sort', () => {
  const folder = useFolder();

  it('does not wait for a stream that never ends or drains', async () => {
    const stuck = new Writable({ write: (chunk, _, done) => done(), final() {} });
    const controller = new AbortController();
    setTimeout(() => controller.abort('stop'), 20);
    await assert.rejects(sortFile(folder.write('in', 'a\n'), stuck, { signal: controller.signal }), isStop);
    const long = folder.write('long', 'a\n'.repeat(200_000));
    const onProgress = ({ done }) => assert.equal(done, 0, 'mine');
    await assert.rejects(sortFile(long, new Writable({ write() {} }), { onProgress }), /mine/);
  });

  it('writes no more to standard output, which it does not destroy', async () => {
    const controller = new AbortController();
    let writes = 0;
    const write = (chunk, _, done) => (writes++, controller.abort('stop'), setImmediate(done));
    const input = folder.write('in', `${'a'.repeat(999)}\n`.repeat(3000));
    const output = Object.assign(new Writable({ write }), { fd: 1 });
    await assert.rejects(sortFile(input, output, { signal: controller.signal }), isStop);
    const before = writes;
    await sleep(50);
    assert.equal(writes, before);
  });

  it('destroys the input streams that it had not reached', async () => {
    const [first, second] = [new PassThrough(), new PassThrough()];
    await assert.rejects(sortFile([folder.at('absent'), first], folder.at('out')), { code: 'ENOENT' });
    await assert.rejects(sortFile(second, folder.at('out'), { signal: AbortSignal.abort('stop') }), isStop);
    assert.ok(first.destroyed && second.destroyed);
  });

  it("waits for a write to the caller's file, which the caller may close next", async () => {
    const fd = fs.openSync(folder.at('out'), 'w');
    const controller = new AbortController();
    const decide = (name) => name === 'write' && (controller.abort(), { hold: sleep(300) });
    const path = folder.write('in', 'b\na\n');
    const { value } = await withFaults(decide, () =>
      sortFile(path, fd, { signal: controller.signal }).catch(() => fs.fstatSync(fd).size),
    );
    fs.closeSync(fd);
    assert.equal(value, 4);
  });

  it('gives its reason where there is no global MessageChannel, as under jsdom', () => {
    async function main([path, out]) {
      const fs = require('node:fs');
      const { write } = fs;
      const controller = new AbortController();
      fs.write = (...args) => (write(...args), queueMicrotask(() => controller.abort('stop')));
      delete globalThis.MessageChannel;
      return require('ordkit/files').sortFile(path, out, { signal: controller.signal }).catch(String);
    }
    assert.equal(runInProcess(main, { argument: [folder.write('in', 'b\na\n'), folder.at('out')] }), 'stop');
  });

  it("closes sortStream's file at an abort, though no more is asked for", async () => {
    const controller = new AbortController();
    const { openWhenSettled } = await withFaults(
      () => {},
      async () => {
        await sortStream(Array(100).fill(1), { memory: 4096, signal: controller.signal }).next();
        controller.abort();
      },
    );
    assert.deepEqual(openWhenSettled, []);
  });

  it("closes sortStream's file once the generator is dropped", () => {
    async function main() {
      const { withFaults } = require('./test/support/faults');
      const { sortStream } = require('ordkit/files');
      const begin = async () => void (await sortStream(Array(100).fill(1), { memory: 4096 }).next());
      const work = async () => {
        await begin();
        for (let i = 0; i < 5; i++) await new Promise((resolve) => setTimeout(resolve, 10, globalThis.gc()));
      };
      return (await withFaults(() => {}, work)).openWhenSettled;
    }
    assert.deepEqual(runInProcess(main, { flags: ['--expose-gc'] }), []);
  });
});

(process.platform === 'win32' ? describe.skip : describe)('a named pipe', () => {
  const folder = useFolder();
  const pipe = () => (execFileSync('mkfifo', [folder.at('pipe')]), folder.at('pipe'));

  const STUCK = {
    read: (path, options) => sortFile(path, folder.at('out'), options),
    open: (path, options) => sortFile(folder.write('in', 'a\n'), path, options),
  };
  for (const [step, sort] of Object.entries(STUCK)) {
    it(`does not hold up an abort in its ${step}, and is closed only after that`, async () => {
      const path = pipe();
      const { openSync, closeSync } = fs;
      let peer = step === 'read' ? openSync(path, 'r+') : undefined;
      const controller = new AbortController();
      const decide = (name) => void (name === step && setTimeout(() => controller.abort('stop'), 10));
      const { value, misuse, openAtLast } = await withFaults(decide, async () => {
        const reason = await sort(path, { signal: controller.signal }).catch((reason) => reason);
        peer ??= openSync(path, 'r+');
        setTimeout(closeSync, 20, peer);
        return reason;
      });
      assert.deepEqual([value, misuse, openAtLast], ['stop', [], []]);
    });
  }

  it('is waited for under fake timers, if it does not block', () => {
    async function main([path, out]) {
      const fs = require('node:fs');
      const timers = require('node:timers');
      const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      const writer = fs.openSync(path, 'w');
      // Unreferenced, so the wait itself has to keep the process alive.
      setTimeout(() => (fs.writeSync(writer, 'b\na\n'), fs.closeSync(writer)), 100).unref();
      for (const home of [globalThis, timers]) Object.assign(home, { setTimeout() {}, setInterval() {} });
      return require('ordkit/files').sortFile(fd, out);
    }
    assert.deepEqual(runInProcess(main, { argument: [pipe(), folder.at('out')] }), { records: 2 });
  });
});
