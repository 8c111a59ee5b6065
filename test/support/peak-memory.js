const { readFileSync } = require('node:fs');

/** This process's peak resident memory in bytes. Linux's maxRSS would start at the size of the parent process. */
function peakBytes() {
  if (process.platform !== 'linux') return 1024 * process.resourceUsage().maxRSS;
  return 1024 * /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
}

module.exports = { peakBytes };
