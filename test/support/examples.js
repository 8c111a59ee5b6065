const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { root } = require('./process');

const pagesIn = (folder) =>
  readdirSync(join(root, folder)).flatMap((name) => (name.endsWith('.md') ? `${folder}/${name}` : []));
const PAGES = ['README.md', ...pagesIn('guide'), ...pagesIn('docs')];

/** The code of a page's blocks in one language. */
function blocksIn(page, language) {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/```(\w+)\n([^`]+)```/g)].filter((match) => match[1] === language).map((match) => match[2]);
}

/** A page's JavaScript blocks as CommonJS, with each "// → value" and "// throws Name" made an assertion. */
function examplesIn(page) {
  return blocksIn(page, 'js').map((example) =>
    example
      .replace(/^import (\{.+\}) from ('.+');/gm, 'const $1 = require($2);')
      .replace(/^(.+); \/\/ throws (\w+)$/gm, "assert.throws(() => $1, { name: '$2' });")
      .replace(/^(.+); \/\/ → (.+)$/gm, 'assert.deepEqual($1, $2);'),
  );
}

module.exports = { blocksIn, examplesIn, PAGES };
