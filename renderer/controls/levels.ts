// The ballistics of every strip's meter. They run for all strips, so a clip is caught while its meter is out of sight.
import { MAX_STRIP_CHANNELS, METER_STRIDE } from '../../engine/session/meters.ts';
import { isTrack, stripsOf } from '../../engine/session/queries.ts';
import type { MeterFrame } from '../../engine/realtime/types.ts';
import { host } from '../host/host.svelte.ts';

const FALL_DB_PER_SECOND = 24;
const RMS_SECONDS = 0.3;
const HOLD_MS = 1500;
/** Below the foot of the scale. */
const REST_LEVEL = 1e-4;

/** Linear levels, for each channel. */
export class StripLevels {
  readonly peak = new Float32Array(MAX_STRIP_CHANNELS);
  readonly rms = new Float32Array(MAX_STRIP_CHANNELS);
  readonly hold = new Float32Array(MAX_STRIP_CHANNELS);
  /** Over all channels, since the last reset. */
  highest = 0;
  /** An input cannot pass full scale, so reaching it counts. */
  hasClipped = false;
  readonly listeners = new Set<() => void>();
  #heldAt = new Float64Array(MAX_STRIP_CHANNELS);
  #isMoving = false;

  take(channel: number, peak: number, rms: number, seconds: number, now: number): void {
    if (peak < REST_LEVEL && !this.#isMoving) return;
    this.#isMoving = true;
    this.peak[channel] = Math.max(this.peak[channel], peak);
    const power = this.rms[channel] ** 2;
    this.rms[channel] = Math.sqrt(power + (rms * rms - power) * -Math.expm1(-seconds / RMS_SECONDS));
    this.highest = Math.max(this.highest, peak);
    if (peak < this.hold[channel]) return;
    this.hold[channel] = peak;
    this.#heldAt[channel] = now;
  }

  /** Returns whether there is more to fall. */
  fall(factor: number, now: number): boolean {
    if (!this.#isMoving) return false;
    this.#isMoving = false;
    for (let channel = 0; channel < MAX_STRIP_CHANNELS; channel++) {
      this.peak[channel] = this.peak[channel] > REST_LEVEL ? this.peak[channel] * factor : 0;
      this.rms[channel] = Math.min(this.rms[channel], this.peak[channel]);
      if (now - this.#heldAt[channel] > HOLD_MS) this.hold[channel] = this.peak[channel];
      this.#isMoving ||= this.hold[channel] > 0;
    }
    this.#announce();
    return this.#isMoving;
  }

  reset(): void {
    this.highest = 0;
    this.hasClipped = false;
    this.hold.fill(0);
    this.#announce();
  }

  #announce(): void {
    for (const listener of this.listeners) listener();
  }
}

const levelsById = new Map<string, StripLevels>();
let folder: string | undefined;
let takenAt = 0;
let fellAt: number | null = null;

export function levelsOf(stripId: string): StripLevels {
  const levels = levelsById.get(stripId) ?? new StripLevels();
  levelsById.set(stripId, levels);
  return levels;
}

export function resetLevels(): void {
  for (const levels of levelsById.values()) levels.reset();
}

function fall(): void {
  const now = performance.now();
  const factor = 10 ** ((-FALL_DB_PER_SECOND * (now - (fellAt ?? now))) / 20_000);
  let isMoving = false;
  for (const levels of levelsById.values()) isMoving = levels.fall(factor, now) || isMoving;
  fellAt = isMoving ? now : null;
  if (isMoving) requestAnimationFrame(fall);
}

const INPUT_FULL_SCALE = 32767 / 32768;

host.onFrame((frame: MeterFrame) => {
  if (!host.session) return;
  if (folder !== host.state.document?.folder) resetLevels();
  folder = host.state.document?.folder;
  const now = performance.now();
  const seconds = Math.min(now - takenAt, 100) / 1000;
  takenAt = now;
  for (const [index, strip] of stripsOf(host.session).entries()) {
    const levels = levelsOf(strip.id);
    const inputs = isTrack(strip) && strip.armed && !strip.instrument ? strip.inputs : null;
    const inputPeaks =
      isTrack(strip) && strip.subDevice ? frame.subDevicePeaks[strip.subDevice] : frame.inputPeaks;
    for (let channel = 0; channel < MAX_STRIP_CHANNELS; channel++) {
      const at = index * METER_STRIDE + channel;
      const peak = (inputs ? inputPeaks?.[inputs[channel]] : frame.levels[at]) ?? 0;
      levels.take(channel, peak, inputs ? 0 : (frame.levels[at + MAX_STRIP_CHANNELS] ?? 0), seconds, now);
      levels.hasClipped ||= inputs ? peak >= INPUT_FULL_SCALE : peak > 1;
    }
  }
  if (fellAt !== null) return;
  fellAt = now;
  requestAnimationFrame(fall);
});
