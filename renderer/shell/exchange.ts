import { describeError } from '../../engine/errors.ts';
import type { ParamsOf } from '../../main/host/api.ts';
import { dialogs } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';

const SUMMARIES = {
  packSession: 'The project is written. Wavedesk itself gets all of it back.',
  exportMidi: 'The MIDI file is written. It holds notes, and neither the mix nor the effects.',
  unpackSession: 'The project is open as a new session. Its own file has not been changed.',
};

/** Packs, unpacks or writes a MIDI file. Where that is an exchange with another workstation, it shows what was lost. */
export async function carry<Name extends keyof typeof SUMMARIES>(
  method: Name,
  params: ParamsOf<Name>,
): Promise<void> {
  try {
    const report = await host.request(method, params);
    if (report) await dialogs.open({ kind: 'exchange', summary: SUMMARIES[method], report });
  } catch (error) {
    host.notify({ level: 'error', text: describeError(error) });
  }
}
