/**
 * A pattern with Unicode properties, made on first use. V8 lists their characters as soon as it reads such a literal,
 * even in a function that never runs, and that slows every start of the command.
 */
export function unicodePattern(source: string, flags: string = ''): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, `${flags}u`));
}
