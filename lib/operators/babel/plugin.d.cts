// The plugin's public type, written out so that it needs no types of Babel's.

/**
 * The Babel plugin for overloaded operators. With `enabled`, files need no directive.
 * @example plugins: [['ordkit/babel', { enabled: true }]]
 */
declare function plugin(api: object, options?: { enabled?: boolean }): object;

export = plugin;
