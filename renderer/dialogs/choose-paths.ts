import type { PathRequest } from '../../main/host/api.ts';
import { desktop } from '../host/connection.ts';
import { dialogs } from './dialogs.svelte.ts';

/** The system's file dialog in the app, and our own in a browser. Empty if it was cancelled. */
export async function choosePaths(question: PathRequest): Promise<string[]> {
  if (desktop) return desktop.choosePaths(question);
  let paths: string[] = [];
  await dialogs.open({ kind: 'paths', question, answer: (given) => (paths = given) });
  return paths;
}
