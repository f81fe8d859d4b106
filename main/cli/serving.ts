import { once } from 'node:events';
import { Host } from '../host/host.ts';
import { serve } from '../web/server.ts';
import { abortOnSignals } from './command.ts';
import { print } from './terminal.ts';

/** Serves the interface until a signal ends it, and then closes the session cleanly. */
export async function serveUntilStopped(
  paths: readonly string[],
  port: number,
  onListening?: (url: string) => void,
): Promise<void> {
  const signal = abortOnSignals();
  const host = new Host();
  try {
    await host.start(paths);
    const server = await serve(host, port);
    print(server.url);
    onListening?.(server.url);
    if (!signal.aborted) await once(signal, 'abort');
    await server.close();
  } finally {
    await host.close();
  }
}
