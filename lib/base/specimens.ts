/**
 * Keeps an empty instance of a class alive, as a property of the class. A full garbage collection that finds no instance
 * makes V8 forget their layout, and with it all optimised code that reads one. That slows the next sort by up to half.
 */
export function keepSpecimen(instance: object): void {
  Object.defineProperty(instance.constructor, 'specimen', { value: instance });
}
