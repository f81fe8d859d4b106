import { setMaxListeners } from 'node:events';
import type { AucatControl, AucatJob } from '../../../engine/aucat/types.ts';
import { abortOnSignals, type DefineCommand } from '../command.ts';
import { addAucatFlags, checkFiles, liveSettingsOf, type AucatFlags } from '../options/aucat.ts';
import { note, warn } from '../terminal.ts';

async function aucat(job: AucatJob, flags: AucatFlags): Promise<void> {
  checkFiles(job, flags);
  const control: AucatControl = { signal: abortOnSignals(), warn, log: flags.d ? note : () => undefined };
  // Each pipe listens for it, and there may be any number.
  setMaxListeners(0, control.signal);
  if (flags.n) {
    if (flags.g)
      warn('-g moves a device, so it does nothing with -n. To leave out the start, put -p before -o.');
    await (await import('../../../engine/aucat/offline.ts')).mixOffline(job, control);
  } else
    await (await import('../../../engine/aucat/live.ts')).playAndRecord(job, liveSettingsOf(flags), control);
  // What a stuck reader has left on standard output would keep the process alive.
  if (control.signal.aborted) process.exit();
}

export const define: DefineCommand = (command) => {
  const { inputs, outputs } = addAucatFlags(command);
  command.action((flags: AucatFlags) => aucat({ inputs, outputs, avoidsClipping: flags.w === 'on' }, flags));
};
