// The plugin's public type, written out so that it needs no types of Babel's.

/** The Babel plugin: `plugins: ['ordkit/babel']`. With `enabled`, files need no directive. */
declare function plugin(api: object, options?: { enabled?: boolean }): object;

export = plugin;
