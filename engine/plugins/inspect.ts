// Asks a short-lived process about a file or a plug-in.
import { constants } from 'node:os';
import { DEFAULT_PLUGIN_BLOCK, type PluginDescription } from '../effects/plugin/types.ts';
import { CancelledError } from '../errors.ts';
import type { Unit } from './folders.ts';
import { HostProcess, PluginFault } from './host-process.ts';
import type { Found } from './protocol.ts';

export const DEFAULT_LIMIT_SECONDS = 15;
/** For the few ranges that depend on the rate. */
const DESCRIBING_RATE = 48_000;

export interface Inspection {
  readonly limitSeconds?: number;
  readonly signal?: AbortSignal;
  /** Nobody waits for it, so it gives way to all else. */
  readonly isBackground?: boolean;
}

/** `found` is what had been said before any fault. */
export type Outcome<Value> = { readonly found: Found[] } & (
  { readonly value: Value } | { readonly fault: PluginFault }
);

async function inspect<Value>(
  { signal, isBackground, limitSeconds = DEFAULT_LIMIT_SECONDS }: Inspection,
  ask: (host: HostProcess, limitSeconds: number) => Promise<Value>,
): Promise<Outcome<Value>> {
  if (signal?.aborted) throw new CancelledError();
  const host = new HostProcess();
  const found: Found[] = [];
  const stop = (): void => void host.end();
  if (isBackground) host.setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  host.onNews = (news) => {
    if (news.type !== 'found') return;
    const { type: _type, ...plugin } = news;
    found.push(plugin);
  };
  signal?.addEventListener('abort', stop);
  try {
    return { found, value: await ask(host, limitSeconds) };
  } catch (fault) {
    if (signal?.aborted) throw new CancelledError();
    if (!(fault instanceof PluginFault)) throw fault;
    return { found, fault };
  } finally {
    signal?.removeEventListener('abort', stop);
    await host.end();
  }
}

export const listUnit = ({ format, code }: Unit, options: Inspection): Promise<Outcome<object>> =>
  inspect(options, (host, limitSeconds) => host.ask('list', [format, code], limitSeconds));

/** Makes and starts the plug-in. Its defaults are the values that it then has. */
export async function describePlugin(
  unit: Unit,
  listed: Found,
  options: Inspection,
): Promise<Outcome<PluginDescription>> {
  const { format, code } = unit;
  const outcome = await inspect(options, (host, limitSeconds) =>
    host.ask(
      'open',
      [format, code, listed.id, DESCRIBING_RATE, DEFAULT_PLUGIN_BLOCK, 0, 1, 0, ''],
      limitSeconds,
    ),
  );
  if ('fault' in outcome) return outcome;
  const { inputs, keyInputs, outputs, takesNotes, hasEditor, params, values } = outcome.value;
  const { id, name, vendor, category, isInstrument } = outcome.found[0] ?? listed;
  const value = {
    ...{ format, id, name: name || id, vendor, category },
    isInstrument: takesNotes && outputs > 0 && (isInstrument || inputs === 0),
    ...{ inputs, keyInputs, outputs, takesNotes, hasEditor },
    params: params.map((param, index) => ({ ...param, default: values[index] })),
  };
  return { ...outcome, value };
}
