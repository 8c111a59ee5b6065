// Builds the Linux binaries before "npm pack". The tarball trial fails on what is only a warning here.
const { platformName } = require('../dist/load-addon');
const { TRIPLETS, buildLinux, canBuild, symbolsTooNew } = require('./support/linux');

for (const [arch, triplet] of Object.entries(TRIPLETS)) {
  if (platformName() === `linux-${process.arch}` && canBuild(arch)) {
    const tooNew = symbolsTooNew(buildLinux(arch));
    if (tooNew.length > 0) console.error(`ordkit: linux-${arch} will not load on glibc 2.28: it needs ${tooNew}.`);
  } else {
    console.error(`ordkit: linux-${arch} is not built, since that needs Linux with glibc and ${triplet}-g++.`);
  }
}
