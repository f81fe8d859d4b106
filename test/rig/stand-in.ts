import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileNative } from './native.ts';
import { deinterleave, scratchFolder } from './tools.ts';
import { waitUntil } from './virtual-card.ts';

let library;

/** A card made of test/native/stand-in.c, which says what `scene` may hold. */
export function standInCard(scene = {}) {
  library ??= compileNative('stand-in', ['-shared', '-fPIC']);
  const log = join(scratchFolder(), 'log');
  const events = () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : []);
  const STAND_IN = ` ${Object.entries(scene).map((entry) => entry.join('='))}`;
  return {
    device: 'Speakers',
    env: { WAVEDESK_PORTAUDIO: library, STAND_IN, STAND_IN_LOG: log },
    events,
    /** What the left speaker played, once the driver has ended. */
    async played() {
      await waitUntil(() => events().includes('end output'), 'the driver to end');
      return deinterleave(readFileSync(`${log}.f32`), 1)[0];
    },
  };
}
