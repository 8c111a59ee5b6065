const SEED = Number(process.env.ORDKIT_TEST_SEED ?? 1);

/** Gives a function like Math.random that repeats for the same seed. */
function createRandom(salt = 0) {
  let state = SEED + Math.imul(salt, 0x632be5ab);
  const next = () => {
    let bits = (state = (state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return (bits ^ (bits >>> 15)) >>> 0;
  };
  const random = () => (next() + next() / 2 ** 32) / 2 ** 32;
  random.below = (limit) => Math.floor((next() / 2 ** 32) * limit);
  random.pick = (choices) => choices[random.below(choices.length)];
  return random;
}

module.exports = { SEED, createRandom };
