const assert = require('node:assert/strict');
const { examplesIn } = require('./support/examples');
const { useFolder } = require('./support/files');

const AsyncFunction = (async () => {}).constructor;
const PAGES = [
  'README.md',
  ...['order', 'reference', 'comparators', 'migrating', 'servers', 'files', 'columns', 'keys'].map(
    (name) => `docs/${name}.md`,
  ),
];

describe('the manual', () => {
  const folder = useFolder();
  const start = process.cwd();
  afterEach(() => process.chdir(start));

  for (const page of PAGES) {
    it(`is right in the examples of ${page}`, async () => {
      const examples = examplesIn(page);
      assert.ok(examples.length > 0);
      process.chdir(folder.path);
      for (const example of examples) {
        assert.match(example, /assert\./);
        await new AsyncFunction('require', 'assert', example)(require, assert);
      }
    });
  }
});
