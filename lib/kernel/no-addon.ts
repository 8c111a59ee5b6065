// What a bundler puts in the place of load-addon.ts for a browser.
export function loadAddon(): never {
  throw new Error('this is a bundle for browsers, which cannot load a native addon');
}
