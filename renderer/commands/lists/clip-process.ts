import { WavedeskError } from '../../../engine/errors.ts';
import { clipName, sourceFrameAt } from '../../../engine/session/clips.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { idsOf, together } from '../../arrange/actions/targets.ts';
import { parseValue } from '../../controls/format.ts';
import { askText, dialogs } from '../../dialogs/dialogs.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import type { Section } from '../table.ts';
import { allHave, apply, change, onClips, type Act } from './on-clips.ts';

const toggleLoop: Act = (clips) => {
  const isLooped = clips.every(({ loop }) => loop);
  const edits = clips.map((clip) => {
    const firstTurn = Math.min(clip.length, (clip.loop?.end ?? Infinity) - clip.offset);
    if (isLooped) return change([clip], { loop: null, length: Math.max(1, firstTurn) });
    const start = sourceFrameAt(clip, 0);
    return change(
      [clip],
      clip.loop ? {} : { loop: { start, end: start + clip.length }, length: 2 * clip.length },
    );
  });
  return host.edit({ type: 'batch', label: isLooped ? 'Stop looping' : 'Loop clips', edits });
};

const reverse: Act = (clips) => {
  const edits = clips.map((clip): Edit => {
    const source = host.lookupSource(clip);
    if (!source) throw new WavedeskError(`${clipName(clip)} cannot be reversed until its audio is ready.`);
    return { type: 'reverseClip', clip: clip.id, sourceFrames: source.frames };
  });
  return host.edit(together('Reverse clips', edits));
};

/** Null if it was cancelled. */
async function askNumber(
  title: string,
  label: string,
  value: number,
  [min, max]: readonly [number, number],
): Promise<number | null> {
  const text = await askText({ title, label, value: String(Number(value.toFixed(4))), action: 'Apply' });
  if (text === null) return null;
  const number = parseValue(text, 'dB');
  if (number !== null && number >= min && number <= max) return number;
  throw new WavedeskError(`${title} takes a number from ${min} to ${max}, not "${text}".`);
}

export const clipProcessCommands: Section[] = [
  {
    menu: 'Clip',
    submenu: 'Process',
    commands: [
      onClips(
        'reverse',
        'Reverse',
        [],
        reverse,
        allHave((clip) => clip.reverse),
      ),
      onClips(
        'loop',
        'Loop clip',
        [],
        toggleLoop,
        allHave((clip) => clip.loop !== null),
      ),
      onClips('varispeed', 'Varispeed…', [], async (clips) => {
        const speed = await askNumber(
          'Varispeed',
          'Speed (2 is twice as fast and an octave up)',
          clips[0].speed,
          [1 / 16, 16],
        );
        return speed !== null && host.edit({ type: 'retimeClips', clips: idsOf(clips), speed });
      }),
      onClips('stretch', 'Time stretch…', [], async (clips) => {
        const stretch = await askNumber(
          'Time stretch',
          'Length (2 is twice as long, at the same pitch)',
          clips[0].stretch,
          [1 / 16, 100],
        );
        return stretch !== null && host.edit({ type: 'retimeClips', clips: idsOf(clips), stretch });
      }),
      onClips('normalise', 'Normalise…', [], async (clips) => {
        const peakDb = await askNumber('Normalise', 'Peak level in dBFS', -1, [-60, 0]);
        return (
          peakDb !== null &&
          host.send('runTask', { task: { type: 'normalise', clips: idsOf(clips), peakDb } })
        );
      }),
      onClips('trimSilence', 'Trim silence…', [], async (clips) => {
        const thresholdDb = await askNumber('Trim silence', 'Silence is below, in dBFS', -60, [-120, 0]);
        return (
          thresholdDb !== null &&
          host.send('runTask', { task: { type: 'trimSilence', clips: idsOf(clips), thresholdDb } })
        );
      }),
    ],
  },
  {
    menu: 'Clip',
    commands: [
      onClips(
        'mute',
        'Mute clip',
        ['U'],
        (clips) => apply(change(clips, { mute: !clips.every(({ mute }) => mute) })),
        allHave(({ mute }) => mute),
      ),
      onClips(
        'crossfade',
        'Crossfade overlaps',
        [],
        (clips) => apply(change(clips, { crossfade: !clips.every(({ crossfade }) => crossfade) })),
        allHave(({ crossfade }) => crossfade),
      ),
      onClips('properties', 'Clip properties…', ['Alt+Enter'], (clips) =>
        dialogs.open({ kind: 'clip', clips: idsOf(clips) }),
      ),
    ],
  },
];
