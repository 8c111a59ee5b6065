const { peakBytes } = require('../../test/support/peak-memory');

process.on('exit', () => console.error(peakBytes() / 2 ** 20));
