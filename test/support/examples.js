const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { root } = require('./process');

/** A page's JavaScript blocks, with each "// → value" and "// throws Name" made an assertion. */
function examplesIn(page) {
  return [...readFileSync(join(root, page), 'utf8').matchAll(/```js\n([^`]+)```/g)].map(([, example]) =>
    example
      .replace(/^(.+); \/\/ throws (\w+)$/gm, "assert.throws(() => $1, { name: '$2' });")
      .replace(/^(.+); \/\/ → (.+)$/gm, 'assert.deepEqual($1, $2);'),
  );
}

module.exports = { examplesIn };
