import { backend } from './choice';
import { addonLoader } from './native';

/** From src-native/addon/attributes.h. */
export interface AttributeAddon {
  /** Gives the open file the extended attributes of the named one, and no others. Answers 0 or an errno. */
  copyAttributes(path: string, fd: number): number;
}

let addon: AttributeAddon | undefined;

/** Undefined where the fallback is in use. */
export function attributeAddon(): AttributeAddon | undefined {
  if (backend().kind !== 'native') return undefined;
  return (addon ??= addonLoader().loadAddon() as unknown as AttributeAddon);
}
