import type { PathRequest } from '../../main/host/desktop-bridge.ts';
import { desktop } from '../host/connection.ts';
import { dialogs } from './dialogs.svelte.ts';

/** The system's file dialog in the app, and our own in a browser. Empty if it was cancelled. */
export function choosePaths(question: PathRequest): Promise<string[]> {
  return desktop ? desktop.choosePaths(question) : browsePaths(question);
}

/** Our own chooser, which can search, and play audio. */
export async function browsePaths(question: PathRequest): Promise<string[]> {
  let paths: string[] = [];
  await dialogs.open({ kind: 'paths', question, answer: (given) => (paths = given) });
  return paths;
}
