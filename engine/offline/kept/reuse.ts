// An export records each costly strip after its effects, and the next plays those recordings that still hold.
import { rmSync } from 'node:fs';
import type { Plan, StripPlan } from '../../graph/plan-types.ts';
import { suppliersOf } from '../../graph/variants.ts';
import { effectsCostOf } from '../../scheduler/cost.ts';
import type { JobControl } from '../../sources/job-control.ts';
import { fingerprintsOf, type Stretch } from './fingerprint.ts';
import { Shelf } from './shelf.ts';
import { SAMPLE_BYTES, type Recording, type Tapes } from './tape.ts';

/** Below this, writing a strip and checking it later is no small part of rendering it. */
const LEAST_COST = 8;
/** Recording goes on for a little past the end, so that a longer tail elsewhere leaves it usable. */
const OVERRUN = { share: 0.03, mostSeconds: 4 };

/** A follower hears a strip's input, which a recording does not hold. */
const isWorthKeeping = (strip: StripPlan): boolean =>
  effectsCostOf(strip) >= LEAST_COST && !strip.modulators.some(({ followsSound }) => followsSound);

/** One strip alone has nothing beside it that could change. */
export const mayReuse = ({ feeds, strips }: Plan): boolean => feeds.length > 1 && strips.some(isWorthKeeping);

function playing(strip: StripPlan, { latencyFrames }: Recording): StripPlan {
  const inputChannelCount = strip.chainChannelCount;
  const bare = { inputs: [], effects: [], score: undefined };
  return { ...strip, ...bare, hasFeed: true, feedLatencyFrames: latencyFrames, inputChannelCount };
}

export interface Reuse extends Tapes {
  /** Without all that the recordings make needless. */
  readonly plan: Plan;
  /** How many frames all that is played holds. */
  readonly validFrames: number;
  readonly overrunFrames: number;
  /** Shelves what was recorded, or throws it away. */
  finish(recordings: ReadonlyMap<string, Recording>, isSound: boolean): Promise<void>;
}

/** `frames` is how many will be rendered, as far as is known. Null if there is no cache to be had. */
export async function planReuse(
  plan: Plan,
  sessionFolder: string,
  { frames, ...stretch }: Stretch & { frames: number },
  control: JobControl,
): Promise<Reuse | null> {
  const shelf = Shelf.open(sessionFolder);
  if (!shelf) return null;
  const fingerprints = fingerprintsOf(plan, stretch);
  const needed = new Set(plan.strips.flatMap(({ id, isOutput }) => (isOutput ? id : [])));
  const played = new Map<string, Recording>();
  const missing: [StripPlan, string][] = [];
  const strips: StripPlan[] = [];
  for (const strip of [...plan.strips].reverse()) {
    if (!needed.has(strip.id)) continue;
    const fingerprint = isWorthKeeping(strip) ? fingerprints.get(strip.id) : undefined;
    const recording = fingerprint && (await shelf.find(fingerprint, frames, control));
    if (recording) played.set(strip.id, recording);
    else if (fingerprint) missing.push([strip, fingerprint]);
    strips.unshift(recording ? playing(strip, recording) : strip);
    for (const supplier of suppliersOf(strips[0])) needed.add(supplier);
  }

  const overrunFrames = Math.round(Math.min(OVERRUN.share * frames, OVERRUN.mostSeconds * plan.sampleRate));
  const bytesOf = (strip: StripPlan): number =>
    (frames + overrunFrames) * strip.chainChannelCount * SAMPLE_BYTES;
  const wantedBytes = missing.reduce((sum, [strip]) => sum + bytesOf(strip), 0);
  const inUse = new Set([...played.keys()].map((id) => fingerprints.get(id) ?? ''));
  let roomBytes = shelf.makeRoom(wantedBytes, inUse);
  const recorded = new Map<string, string>();
  for (const [strip, fingerprint] of missing.sort(
    ([one], [other]) => effectsCostOf(other) - effectsCostOf(one),
  ))
    if ((roomBytes -= bytesOf(strip)) >= 0) recorded.set(strip.id, shelf.place(fingerprint));

  const validFrames = Math.min(...[...played.values()].map((recording) => recording.frames));
  const feeds = plan.feeds.filter(({ trackId }) => needed.has(trackId) && !played.has(trackId));
  return {
    plan: { ...plan, strips, feeds },
    played,
    recorded,
    validFrames,
    overrunFrames: recorded.size > 0 ? overrunFrames : 0,
    async finish(recordings, isSound) {
      try {
        // What listens to a recording is right only for as long as that lasts.
        for (const [id, made] of isSound ? recordings : [])
          await shelf.keep(
            fingerprints.get(id) ?? '',
            { ...made, frames: Math.min(made.frames, validFrames) },
            control,
          );
      } finally {
        for (const { path } of recordings.values()) rmSync(path, { force: true });
      }
    },
  };
}
