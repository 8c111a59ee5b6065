// What a bundle holds in the place of native.ts, or of load-addon.ts where it is made from CommonJS for a browser.
function refuse(): never {
  throw new Error(
    'a bundle for browsers cannot load the native addon; in one for Node, mark "ordkit" as external (in Next.js, serverExternalPackages)',
  );
}

export { refuse as addonLoader, refuse as chooseNative, refuse as loadAddon };
