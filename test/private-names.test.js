const assert = require('node:assert/strict');
const ts = require('typescript');
const { shortenPrivateNames } = require('../scripts/support/private-names');

describe('the private names in the modules for bundlers', () => {
  it('are shortened only where every use is on `this`', () => {
    const source = `
      class Base {
        constructor(private readonly step: number, private total: number, readonly label: string) {}
        private twice(): number { const { step } = this; return 2 * step; }
        sum(other: Base): number { return this.twice() + this.total + other.total; }
      }
      class Derived extends Base {
        private extra: number = 100;
        all(): number { return this.sum(this) + this.extra; }
      }`;
    const code = shortenPrivateNames(
      ts.transpile(source, { target: 'es2022', useDefineForClassFields: false }),
      source,
    );
    const made = new Function(`${code}; return new Derived(1, 10, 'a');`)();
    assert.equal(made.all(), 122);
    assert.deepEqual(Object.keys(made), ['_a', 'total', 'label', '$a']);
  });
});
