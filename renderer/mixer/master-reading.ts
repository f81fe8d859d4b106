import type { MasterReading } from '../../engine/realtime/types.ts';
import { host } from '../host/host.svelte.ts';

/** Kept while the mixer is closed, because a stopped engine sends nothing new when it opens again. */
export const masterReading: { latest: MasterReading | null } = { latest: null };

host.onFrame(({ master }) => (masterReading.latest = master ?? masterReading.latest));
