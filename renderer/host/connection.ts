import { fromWire, toWire } from '../../engine/session/socket-codec.ts';
import type { Answer, HostEvent } from '../../main/host/api.ts';
import type { DesktopBridge } from '../../main/host/desktop-bridge.ts';

declare global {
  interface Window {
    wavedesk?: DesktopBridge;
  }
}

/** Present in the app, absent in a browser. */
export const desktop: DesktopBridge | undefined = window.wavedesk;

export type Connection = Pick<DesktopBridge, 'request'>;

const HOST_GONE = 'Wavedesk is no longer running. Start it again and open the address that it prints.';

function overWebSocket(onEvent: (event: HostEvent) => void, onClose: (reason: string) => void): Connection {
  const socket = new WebSocket(`ws://${location.host}/socket${location.search}`);
  const waiting = new Map<number, (answer: Answer) => void>();
  let lastId = 0;

  const settled = new Promise((resolve) => {
    socket.addEventListener('open', resolve);
    socket.addEventListener('close', resolve);
  });
  socket.addEventListener('message', ({ data }: MessageEvent<string>) => {
    const message = fromWire(data) as { event: HostEvent } | { id: number; answer: Answer };
    if ('event' in message) return onEvent(message.event);
    waiting.get(message.id)?.(message.answer);
    waiting.delete(message.id);
  });
  socket.addEventListener('close', () => {
    for (const resolve of waiting.values()) resolve({ error: HOST_GONE });
    onClose(HOST_GONE);
  });

  return {
    async request(method, params) {
      await settled;
      if (socket.readyState !== WebSocket.OPEN) return { error: HOST_GONE };
      socket.send(toWire({ id: ++lastId, method, params }));
      return new Promise((resolve) => waiting.set(lastId, resolve));
    },
  };
}

export function openConnection(
  onEvent: (event: HostEvent) => void,
  onClose: (reason: string) => void,
): Connection {
  if (!desktop) return overWebSocket(onEvent, onClose);
  desktop.onEvent(onEvent);
  return desktop;
}
