import { host } from '../host/host.svelte.ts';
import { confirmReplacing } from './dialogs.svelte.ts';

/** Asks before it replaces one. Resolves to whether it was saved. */
export async function takeSnapshot(name: string): Promise<boolean> {
  const replace = host.state.snapshots.some((other) => other.name === name);
  if (replace && !(await confirmReplacing('snapshot', name))) return false;
  return host.send('saveSnapshot', { name, replace });
}
