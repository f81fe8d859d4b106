import { MAX_SEMITONES } from '../../../engine/dsp/stretch/limits.ts';
import { isAudioClip, type AnyClip } from '../../../engine/session/notes/placed.ts';
import { WavedeskError } from '../../../engine/errors.ts';
import { clipName, sourceFrameAt } from '../../../engine/session/clips.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import type { Session } from '../../../engine/session/types.ts';
import {
  allSelectedClips,
  hasSelection,
  idsOf,
  selectedArea,
  together,
} from '../../arrange/actions/targets.ts';
import { dialogs } from '../../dialogs/dialogs.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import { loopEdit, noteClipsAmong, renameNoteClips, transposeEdit } from '../../notes/clip-actions.ts';
import { studioOffer } from '../../shell/studio-offer.svelte.ts';
import type { Command, Section } from '../table.ts';
import { allHave, apply, askAndDo, change, onAllClips, onClips, type Act } from './on-clips.ts';

const loops = (clip: AnyClip): boolean => (isAudioClip(clip) ? clip : clip.noteClip).loop !== null;

const allAre = (test: (clip: AnyClip) => boolean): Pick<Command & { always?: false }, 'checked'> => ({
  checked: (session) => allSelectedClips(session).length > 0 && allSelectedClips(session).every(test),
});

const toggleLoop: Act<AnyClip> = (clips) => {
  const isLooped = clips.every(loops);
  const edits = clips.map((clip) => {
    if (!isAudioClip(clip)) return loopEdit(clip.noteClip, !isLooped);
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
      onAllClips('loop', 'Loop clip', [], toggleLoop, allAre(loops)),
      onClips('varispeed', 'Varispeed…', [], (clips) =>
        askAndDo(
          {
            title: 'Varispeed',
            label: 'Speed',
            hint: '2 is twice as fast, and an octave up.',
            value: clips[0].speed,
          },
          { unit: '×', min: 1 / 16, max: 16 },
          (speed) => ({ edit: { type: 'retimeClips', clips: idsOf(clips), speed } }),
        ),
      ),
      onClips('stretch', 'Time stretch…', [], (clips) =>
        askAndDo(
          {
            title: 'Time stretch',
            label: 'Length',
            hint: '2 is twice as long, at the same pitch.',
            value: clips[0].stretch,
          },
          { unit: '×', min: 1 / 16, max: 100 },
          (stretch) => ({ edit: { type: 'retimeClips', clips: idsOf(clips), stretch } }),
        ),
      ),
      onAllClips('transpose', 'Transpose…', [], (all) => {
        const [clips, noteClips] = [all.filter(isAudioClip), noteClipsAmong(all)];
        return askAndDo(
          {
            title: 'Transpose',
            label: 'Pitch',
            hint: '12 is an octave up, at the same length.',
            value: clips.at(0)?.semitones ?? 0,
          },
          { unit: 'st', min: -MAX_SEMITONES, max: MAX_SEMITONES, integer: noteClips.length > 0 },
          (semitones) => {
            const ofAudio: Edit[] =
              clips.length > 0 ? [{ type: 'retimeClips', clips: idsOf(clips), semitones }] : [];
            const edits = [...ofAudio, ...noteClips.map((clip) => transposeEdit(clip, semitones))];
            return { edit: together('Transpose clips', edits) };
          },
        );
      }),
      onClips(
        'keepFormants',
        'Keep formants when transposed',
        [],
        (clips) =>
          apply({
            type: 'retimeClips',
            clips: idsOf(clips),
            keepFormants: !clips.every(({ keepFormants }) => keepFormants),
          }),
        allHave(({ keepFormants }) => keepFormants),
      ),
      {
        id: 'clip.switchToStudio',
        label: 'Switch all clips to the studio stretch',
        keys: [],
        enabled: () => studioOffer.clips.length > 0,
        run: () => studioOffer.accept(),
      },
      onClips('normalise', 'Normalise…', [], (clips) =>
        askAndDo(
          { title: 'Normalise', label: 'Peak level', value: -1 },
          { unit: 'dB', min: -60, max: 0 },
          (peakDb) => ({ task: { type: 'normalise', clips: idsOf(clips), peakDb } }),
        ),
      ),
      onClips('normaliseLoudness', 'Normalise loudness…', [], (clips) =>
        askAndDo(
          {
            title: 'Normalise loudness',
            label: 'Loudness',
            hint: 'Each clip is brought to it by its gain.',
            value: -23,
          },
          { unit: 'LUFS', min: -70, max: 0 },
          (lufs) => ({ task: { type: 'matchLoudness', clips: idsOf(clips), lufs } }),
        ),
      ),
      onClips('matchLoudness', 'Match loudness', [], (clips) =>
        clips.length > 1
          ? host.send('runTask', { task: { type: 'matchLoudness', clips: idsOf(clips) } })
          : host.notify({ level: 'info', text: 'To match loudness, select two or more clips.' }),
      ),
      {
        id: 'clip.repair',
        label: 'Spectral repair…',
        keywords: 'heal attenuate cough beep spectrogram',
        enabled: hasSelection,
        run(session: Session): unknown {
          const area = selectedArea(session);
          const patch = area && { ...area, lowHz: 0, highHz: session.sampleRate / 2 };
          return patch && dialogs.open({ kind: 'repair', patch });
        },
      },
      onClips('trimSilence', 'Trim silence…', [], (clips) =>
        askAndDo(
          { title: 'Trim silence', label: 'Silence is below', value: -60 },
          { unit: 'dB', min: -120, max: 0 },
          (thresholdDb) => ({ task: { type: 'trimSilence', clips: idsOf(clips), thresholdDb } }),
        ),
      ),
    ],
  },
  {
    menu: 'Clip',
    commands: [
      onAllClips(
        'mute',
        'Mute clip',
        ['U'],
        (clips) => apply(change(clips, { mute: !clips.every(({ mute }) => mute) })),
        allAre(({ mute }) => mute),
      ),
      onClips(
        'crossfade',
        'Crossfade overlaps',
        [],
        (clips) => apply(change(clips, { crossfade: !clips.every(({ crossfade }) => crossfade) })),
        allHave(({ crossfade }) => crossfade),
      ),
      onAllClips('properties', 'Clip properties…', ['Alt+Enter'], (clips) =>
        clips.some(isAudioClip)
          ? dialogs.open({ kind: 'clip', clips: idsOf(clips.filter(isAudioClip)) })
          : renameNoteClips(noteClipsAmong(clips)),
      ),
    ],
  },
];
