const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en-US') : value.toPrecision(value >= 1 ? 3 : 2);

function duration(ms) {
  if (ms < 0.001) return `${figure(ms * 1e6)} ns`;
  return ms < 1 ? `${figure(ms * 1000)} µs` : ms < 10000 ? `${figure(ms)} ms` : `${figure(ms / 1000)} s`;
}

/** One result as the cells of a table. Each ratio is the peer's time over ordkit's. */
function cells({ name, unit, targets, maxMegabytes, maxMilliseconds, results: { ordkit, ...peers } }) {
  const verdicts = [];
  const ratios = Object.entries(peers).map(([peer, { ms }]) => {
    if (targets[peer])
      verdicts.push(ms / ordkit.ms >= targets[peer] ? `${targets[peer]}x met` : `${targets[peer]}x MISSED`);
    return `${peer} ${figure(ms / ordkit.ms)}x`;
  });
  if (maxMegabytes) verdicts.push(`${maxMegabytes} MB ${ordkit.megabytes <= maxMegabytes ? 'met' : 'MISSED'}`);
  if (maxMilliseconds) verdicts.push(`${maxMilliseconds} ms ${ordkit.ms <= maxMilliseconds ? 'met' : 'MISSED'}`);
  const memory = ordkit.megabytes === undefined ? '' : `${Math.round(ordkit.megabytes)} MB`;
  return [
    name,
    unit ? `${figure(ordkit.ms)} ${unit}` : duration(ordkit.ms),
    memory,
    ratios.join(', '),
    verdicts.join(', '),
  ];
}

module.exports = { cells, figure };
