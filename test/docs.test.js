const assert = require('node:assert/strict');
const { existsSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { blocksIn, examplesIn, PAGES } = require('./support/examples');
const { useFolder } = require('./support/files');
const { root } = require('./support/process');

const AsyncFunction = (async () => {}).constructor;
/** Their JavaScript is fragments, or needs Babel. */
const NOT_RUN = ['docs/install.md', 'docs/operators.md', 'docs/stores.md'];
const textOf = (page) => readFileSync(join(root, page), 'utf8');

/** Each `$ ` line of a page's console blocks, with what follows it. */
function commandsIn(page) {
  return blocksIn(page, 'console').flatMap((block) =>
    block
      .split(/^\$ /m)
      .slice(1)
      .map((text) => [text.slice(0, text.indexOf('\n')), text.slice(text.indexOf('\n') + 1)]),
  );
}

/** As GitHub makes them. */
function anchorsIn(page) {
  const headings = textOf(page).match(/(?<=^#+ ).+/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

describe('the manual', () => {
  const start = process.cwd();
  // First, as Windows does not remove the working folder.
  afterEach(() => process.chdir(start));
  const folder = useFolder();

  for (const page of PAGES.filter((page) => !NOT_RUN.includes(page) && examplesIn(page).length > 0)) {
    it(`is right in the examples of ${page}`, async () => {
      process.chdir(folder.path);
      for (const example of examplesIn(page)) {
        assert.match(example, /assert\./);
        await new AsyncFunction('require', 'assert', example)(require, assert);
      }
    });
  }

  for (const page of PAGES.filter((page) => commandsIn(page).length > 0)) {
    it(`is right in the commands of ${page}`, () => {
      for (const [command, shown] of commandsIn(page)) {
        const words = command.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ''));
        if (words[0] === 'cat') folder.write(words[1], shown);
        else {
          assert.deepEqual(words.slice(0, 2), ['npx', 'ordkit']);
          const { stderr, stdout } = folder.run(words.slice(2));
          assert.equal(stderr + stdout, shown, command);
        }
      }
    });
  }

  it('has an example that runs on each page of the guide', () => {
    const guide = PAGES.filter((page) => page.startsWith('guide/'));
    assert.ok(guide.length >= 6);
    for (const page of guide) assert.ok(examplesIn(page).length + commandsIn(page).length > 0, page);
  });

  it('has no link that leads nowhere', () => {
    const broken = PAGES.flatMap((page) =>
      [...textOf(page).matchAll(/(?<!\))\]\(([\w./-]*)(?:#([\w-]+))?\)/g)].flatMap(([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        const leads = existsSync(join(root, target)) && (!anchor || anchorsIn(target).includes(anchor));
        return leads ? [] : [`${page}: ${link}`];
      }),
    );
    assert.deepEqual(broken, []);
  });
});
