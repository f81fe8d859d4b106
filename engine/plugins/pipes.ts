import { readSync, writeSync } from 'node:fs';
import { usePipes } from '../effects/plugin/link.ts';
import { systemCodeOf } from '../errors.ts';

type Transfer = (
  descriptor: number,
  bytes: Uint8Array,
  offset: number,
  length: number,
  position: null,
) => number;

function whole(transfer: Transfer) {
  return (descriptor: number, bytes: Uint8Array, length: number): boolean => {
    for (let done = 0; done < length;) {
      try {
        const count = transfer(descriptor, bytes, done, length - done, null);
        if (count === 0) return false;
        done += count;
      } catch (error) {
        if (systemCodeOf(error) !== 'EINTR') return false;
      }
    }
    return true;
  };
}

/** Lets this thread render plug-ins. */
export function connectPipes(): void {
  usePipes({ read: whole(readSync), write: whole(writeSync) });
}
