import { modulatorDisplayId } from '../../engine/session/meters.ts';
import { host } from '../host/host.svelte.ts';

export interface Reading {
  readonly output: number;
  readonly cycles: number;
}

/** A stopped, silent engine sleeps, and its last figures then say nothing of now. */
const STALE_MS = 400;
const NONE: Readonly<Record<string, Float32Array>> = {};

let displays = $state.raw(NONE);
let staleTimer: number | undefined;

host.onFrame((frame) => {
  if (displays === NONE && Object.keys(frame.displays).length === 0) return;
  displays = frame.displays;
  clearTimeout(staleTimer);
  staleTimer = window.setTimeout(() => (displays = NONE), STALE_MS);
});

/** What a modulator is doing as it is heard, or null if it is not running. Whatever calls this follows each frame. */
export function readingOf(stripId: string, modulatorId: string): Reading | null {
  const figures = displays[modulatorDisplayId(stripId, modulatorId)] as Float32Array | undefined;
  return figures ? { output: figures[0], cycles: figures[1] } : null;
}
