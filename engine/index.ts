export { CancelledError, WavedeskError } from './errors.ts';
export { EFFECTS } from './effects/registry.ts';
export { Effect, applyEffect } from './effects/standalone.ts';
