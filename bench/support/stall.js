/** Gives the longest gap between the ticks of a 1 ms timer while `work` runs, and how long it runs. */
async function watchOnce(work) {
  const start = performance.now();
  let last = start;
  let stall = 0;
  const tick = () => {
    stall = Math.max(stall, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await work();
  tick();
  clearInterval(timer);
  return { stall, total: last - start };
}

module.exports = { watchOnce };
