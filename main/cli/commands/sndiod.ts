import { Worker } from 'node:worker_threads';
import { WavedeskError } from '../../../engine/errors.ts';
import type { ServerCommand, ServerReport, ServerSpec } from '../../../engine/sndiod/types.ts';
import { workerScript } from '../../../engine/threads/package-root.ts';
import { abortOnSignals, type DefineCommand } from '../command.ts';
import { addSndiodFlags } from '../options/sndiod.ts';
import { note, warn } from '../terminal.ts';

/** Runs until a signal. */
function serve(spec: ServerSpec, isVerbose: boolean): Promise<void> {
  const worker = new Worker(workerScript('sndiod'), { workerData: spec, execArgv: [] });
  abortOnSignals().addEventListener('abort', () =>
    worker.postMessage({ type: 'close' } satisfies ServerCommand),
  );
  return new Promise<void>((resolve, reject) => {
    worker.on('error', reject).on('message', (report: ServerReport) => {
      if (report.type === 'closed') resolve();
      else if (report.type === 'failed') reject(new WavedeskError(report.text));
      else if (report.type === 'ready') note(`Listening on ${report.addresses.join(' and ')}.`);
      else if (report.type === 'warn') warn(report.text);
      else if (report.type === 'break')
        warn(`The sound broke up on snd/${report.subDevices[0]}. A larger -b may help.`);
      else if (report.type === 'log' && isVerbose) note(report.text);
    });
  }).finally(() => worker.terminate());
}

export const define: DefineCommand = (command) => {
  const draft = addSndiodFlags(command);
  command.action(({ U: unit = 0, d }: { U?: number; d?: true }) => serve(draft.finish(unit), d ?? false));
};
