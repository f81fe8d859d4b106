import { definitionOf } from '../../engine/effects/registry.ts';
import { isAudioClip, type AnyClip } from '../../engine/session/notes/placed.ts';
import { areInStep, clipName } from '../../engine/session/clips.ts';
import { noteClipName } from '../../engine/session/notes/clips.ts';
import { sourceKey } from '../../engine/session/sources.ts';
import { takeLanes } from '../../engine/session/timed/clips.ts';
import type { Track } from '../../engine/session/types.ts';
import type { SourceStatus } from '../../engine/sources/types.ts';
import { formatValue } from '../controls/format.ts';

const short = (value: number): number => Number(value.toFixed(2));

/** A clip's take and name, and each way in which it differs from its file. */
export function clipTitle(
  clip: AnyClip,
  track: Track,
  sources: Readonly<Record<string, SourceStatus>>,
): string {
  if (!isAudioClip(clip))
    return [noteClipName(clip.noteClip), clip.mute && 'muted', clip.noteClip.loop && 'looped']
      .filter(Boolean)
      .join(' · ');
  const status: SourceStatus | undefined = sources[sourceKey(clip)];
  const take = takeLanes(track.takes).findIndex((lane) => lane.some((other) => areInStep(other, clip)));
  return [
    take >= 0 && `Take ${take + 1}`,
    clipName(clip),
    status?.state === 'missing' && 'file missing',
    status?.state === 'damaged' && 'file damaged',
    status?.state === 'preparing' && `preparing ${Math.round(status.progress * 100)}%`,
    clip.mute && 'muted',
    clip.gainDb !== 0 && formatValue(clip.gainDb, 'dB'),
    clip.speed !== 1 && `speed ×${short(clip.speed)}`,
    clip.stretch !== 1 && `stretched ×${short(clip.stretch)}`,
    clip.semitones !== 0 && formatValue(clip.semitones, 'st'),
    clip.bpm !== null && `follows the tempo from ${short(clip.bpm)} bpm`,
    clip.warp.length > 0 && 'warped',
    clip.speedCurve.length > 0 && 'speed curve',
    clip.reverse && 'reversed',
    clip.loop && 'looped',
    clip.effects.map((effect) => definitionOf(effect).label).join(', '),
  ]
    .filter(Boolean)
    .join(' · ');
}
