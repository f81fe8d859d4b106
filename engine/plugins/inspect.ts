// Asks a process of its own about a file or a plug-in.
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

/**
 * On Linux, starting a program forks this whole process, which holds up all of its threads. So there a host is used
 * again for as long as questions keep coming, and forks its own small self for each.
 */
const IS_REUSED = process.platform === 'linux';
const SPARE_MS = 30;
const spares = new Map<HostProcess, { readonly isBackground: boolean; readonly timer: NodeJS.Timeout }>();

function takeHost(isBackground: boolean): HostProcess {
  for (const [host, spare] of spares) {
    if (spare.isBackground !== isBackground || !host.isRunning) continue;
    clearTimeout(spare.timer);
    spares.delete(host);
    return host;
  }
  const host = new HostProcess();
  host.worksApart = IS_REUSED;
  if (isBackground) host.setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  return host;
}

async function returnHost(host: HostProcess, isBackground: boolean): Promise<void> {
  if (!IS_REUSED || !host.isRunning) return void (await host.end());
  spares.set(host, {
    isBackground,
    timer: setTimeout(() => spares.delete(host) && void host.end(), SPARE_MS),
  });
}

async function inspect<Value>(
  { signal, isBackground = false, limitSeconds = DEFAULT_LIMIT_SECONDS }: Inspection,
  ask: (host: HostProcess, limitSeconds: number) => Promise<Value>,
): Promise<Outcome<Value>> {
  if (signal?.aborted) throw new CancelledError();
  const host = takeHost(isBackground);
  const found: Found[] = [];
  const stop = (): void => void host.end();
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
    await returnHost(host, isBackground);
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
  // Some put each parameter in a group of its own.
  const isShared = (name: string): boolean =>
    params.findIndex(({ group }) => group === name) !== params.findLastIndex(({ group }) => group === name);
  const value = {
    ...{ format, id, name: name || id, vendor, category },
    isInstrument: takesNotes && outputs > 0 && (isInstrument || inputs === 0),
    ...{ inputs, keyInputs, outputs, takesNotes, hasEditor },
    params: params.map((param, index) => ({
      ...param,
      default: values[index],
      group: isShared(param.group) ? param.group : '',
    })),
  };
  return { ...outcome, value };
}
