import { tempoMapOf } from '../../engine/tempo/tempo-map.ts';
import { host } from '../host/host.svelte.ts';
import { playhead } from './playhead.svelte.ts';

class HeardTempo {
  /** At the playhead, to a tenth within a ramp, so that what shows it is not redrawn all the time. */
  readonly bpm: number = $derived.by(() => {
    const map = host.session && tempoMapOf(host.session);
    if (!map) return 120;
    const bpm = map.bpmAtBeat(map.beatNear(Math.round(playhead.frame)));
    return map.steadyUntil(playhead.frame + 1) > playhead.frame + 1 ? bpm : Math.round(10 * bpm) / 10;
  });
}

export const heardTempo = new HeardTempo();
