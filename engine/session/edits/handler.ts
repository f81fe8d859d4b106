import type { Session } from '../types.ts';
import type { Edit, EditOf } from './types.ts';

/**
 * Each handler changes `draft`, an immer draft of `base`. Reading a draft wraps all that it touches, so
 * handlers search `base` and assign only the results.
 */
export type Handlers<Types extends Edit['type']> = {
  [Type in Types]: (draft: Session, edit: EditOf<Type>, base: Session) => void;
};
