const { readFileSync, writeFileSync } = require('node:fs');
const Benchmark = require('benchmark');

const withPeers = !process.env.ORDKIT_BENCH_ALONE;
const isQuick = Boolean(process.env.ORDKIT_BENCH_QUICK);
const [MIN_ROUNDS, MAX_ROUNDS, MILLISECONDS] = isQuick ? [3, 31, 500] : [3, 101, 1500];
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Times at least `calls` calls of `work`, each of which gets an input of its own from `fresh`. */
function sample(work, fresh, calls) {
  const benchmark = new Benchmark({
    // The package times a loop around `fn`, and runs `setup` before the clock starts.
    setup: 'var work = this.work, inputs = this.prepare(this.count), next = 0',
    fn: 'work(inputs[next++])',
    work,
    prepare(count) {
      const inputs = Array.from({ length: count }, fresh);
      // Large inputs leave garbage. Without any, a collection would only make the sample run beside the sweeper.
      if (count < 10 && inputs[0] !== undefined) globalThis.gc();
      return inputs;
    },
    initCount: calls,
    minTime: 0.005,
    maxTime: 0,
    minSamples: 1,
  }).run();
  if (benchmark.error) throw benchmark.error;
  return { ms: 1000 * benchmark.stats.mean, calls: benchmark.count };
}

/** How far resident memory rises during one call, in MB. Only Linux can reset the mark. */
function peakMemory(work, input) {
  if (process.platform !== 'linux') return void work(input);
  const kilobytes = (name) =>
    Number(new RegExp(`${name}:\\s*(\\d+)`).exec(readFileSync('/proc/self/status', 'utf8'))[1]);
  globalThis.gc();
  writeFileSync('/proc/self/clear_refs', '5');
  const before = kilobytes('VmRSS');
  work(input);
  return Math.max(0, kilobytes('VmHWM') - before) / 1024;
}

/**
 * Gives each contender's median time. A shared machine's speed changes from second to second, so they take short turns,
 * and a peer's time is ordkit's times the median of their ratios in each round.
 */
function race(fresh, contenders) {
  const entries = Object.entries(contenders).filter(([name, work]) => work && (name === 'ordkit' || withPeers));
  const results = {};
  for (const [name, work] of entries) {
    const input = fresh();
    const start = performance.now();
    const megabytes = peakMemory(work, input);
    results[name] = { megabytes, firstTime: performance.now() - start, calls: 1, samples: [] };
    // Lets the compiler finish with code that is called often.
    while (performance.now() - start < (isQuick ? 150 : 300)) work(fresh());
  }
  const start = performance.now();
  for (let round = 0; round < MIN_ROUNDS || (round < MAX_ROUNDS && performance.now() - start < MILLISECONDS); round++) {
    for (const [name, work] of entries) {
      const result = results[name];
      if (result.firstTime > 2500 && round > 0) continue;
      const { ms, calls } = sample(work, fresh, result.calls);
      result.samples.push(ms);
      result.calls = calls;
    }
  }
  const ours = results.ordkit.samples;
  const time = (samples) => median(ours) * median(samples.map((ms, round) => ms / (ours[round] ?? median(ours))));
  return Object.fromEntries(
    Object.entries(results).map(([name, { megabytes, samples }]) => [name, { ms: time(samples), megabytes }]),
  );
}

module.exports = { median, peakMemory, race, withPeers };
