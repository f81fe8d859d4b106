import { clipEnd, cropClip } from '../../../engine/session/clips.ts';
import { inFrames, isAudioClip, isNoteClip, type AnyClip } from '../../../engine/session/notes/placed.ts';
import { defaultClip } from '../../../engine/session/defaults.ts';
import { withCrossfades } from '../../../engine/session/fades.ts';
import { trimNoteClip } from '../../../engine/session/notes/clips.ts';
import { makeNoteClip } from '../../../engine/session/notes/parts.ts';
import { sourceKey } from '../../../engine/session/sources.ts';
import type { Clip, FrameRange } from '../../../engine/session/types.ts';
import { paintBends } from '../bends/paint.ts';
import { HANDLE_SIZE, handlesOf, MIN_HANDLED_WIDTH, TITLE_HEIGHT, titleHeightIn } from '../clip-geometry.ts';
import { clipTitle } from '../clip-text.ts';
import { bodyOf } from '../frequency-axis.ts';
import type { RowOf } from '../rows.ts';
import { rangesInUse } from '../takes.ts';
import { inksFor, type Inks } from './inks.ts';
import { paintNotes } from './notes.ts';
import { edgeOf, fillSpan, xOf, type Band, type Scene } from './scene.ts';
import { paintFrequencyScale, paintSpectrogram } from './spectrogram.ts';
import { fillTextWithin } from './text.ts';
import { fadeNear, paintPeaks, paintWaveform, placementsOf } from './waveform.ts';

const MIN_DETAILED_WIDTH = 4;
const MIN_TITLED_WIDTH = 24;
const FADE_STEP_PIXELS = 3;
const TITLE_CORNERS = [3, 3, 0, 0];

const isVisible = (scene: Scene, clip: AnyClip): boolean =>
  clip.start <= scene.endFrame && clipEnd(clip) >= scene.startFrame;

function paintFade(scene: Scene, clip: Clip, start: number, end: number, { top, height }: Band): void {
  const { context } = scene;
  const [left, right] = [
    edgeOf(scene, Math.max(start, clip.start)),
    edgeOf(scene, Math.min(end, clipEnd(clip))),
  ];
  if (right - left < FADE_STEP_PIXELS) return;
  context.beginPath();
  for (let step = left; step < right + FADE_STEP_PIXELS; step += FADE_STEP_PIXELS) {
    const x = Math.min(step, right);
    const gain = fadeNear(clip, scene.startFrame + x * scene.framesPerPixel - clip.start);
    context.lineTo(x, top + 0.5 + (1 - gain) * (height - 1));
  }
  context.stroke();
  context.lineTo(right, top);
  context.lineTo(left, top);
  context.fill();
}

function paintAudio(scene: Scene, clip: Clip, inks: Inks, body: Band, isSpectrogram: boolean): void {
  const { context } = scene;
  const key = sourceKey(clip);
  const status = scene.sources[key];
  context.fillStyle = context.strokeStyle = inks.wave;
  if (status?.state === 'ready') {
    const source = { key, stamp: status.stamp, frames: status.frames, knownFrames: status.peakFrames };
    (isSpectrogram ? paintSpectrogram : paintWaveform)(scene, source, clip, body);
  }
  context.strokeStyle = `${scene.colors.text}cc`;
  context.fillStyle = `${scene.colors['surface-0']}59`;
  if (clip.fadeIn > 0) paintFade(scene, clip, clip.start, clip.start + clip.fadeIn, body);
  if (clip.fadeOut > 0) paintFade(scene, clip, clipEnd(clip) - clip.fadeOut, clipEnd(clip), body);
  if (!clip.loop || clip.loop.end - clip.loop.start < 8 * scene.framesPerPixel) return;
  context.fillStyle = inks.wave;
  for (const { origin, start } of placementsOf(scene, clip).slice(1))
    fillSpan(scene, origin + start, 0, body);
}

function paintHandles(scene: Scene, clip: Clip, top: number): void {
  const { context } = scene;
  const { fadeIn, fadeOut, gain } = handlesOf(clip, (frame) => xOf(scene, frame), scene.width);
  context.fillStyle = scene.colors.text;
  for (const x of [fadeIn, fadeOut])
    context.fillRect(Math.round(x - HANDLE_SIZE / 2), top, HANDLE_SIZE, HANDLE_SIZE);
  context.fillRect(Math.round(gain - HANDLE_SIZE), top, 2 * HANDLE_SIZE, 4);
}

function inksOf(scene: Scene, clip: AnyClip, color: string, isSilenced: boolean): Inks {
  const state = isAudioClip(clip) && scene.sources[sourceKey(clip)]?.state;
  if (state === 'missing' || state === 'damaged') return inksFor(scene.colors.danger, scene.colors);
  return inksFor(clip.mute || isSilenced ? null : color, scene.colors);
}

export function paintTrack(scene: Scene, row: RowOf<'track'>, isSilenced: boolean): void {
  const { context } = scene;
  const track = row.fader;
  const box = { top: row.top - scene.scrollTop + 1, height: row.height - 3 };
  const titleHeight = titleHeightIn(row.height);
  const body = bodyOf({ top: row.top - scene.scrollTop, height: row.height });
  const sounding = [...withCrossfades(track.clips), ...row.clips.filter(isNoteClip)];

  for (const [index, clip] of sounding.entries()) {
    if (!isVisible(scene, clip)) continue;
    const inks = inksOf(scene, clip, row.color, isSilenced);
    const isSelected = scene.selectedClips.has(clip.id);
    const left = edgeOf(scene, clip.start);
    // A gap of a pixel tells clips that touch apart.
    const width = Math.max(1, edgeOf(scene, clipEnd(clip)) - left - 1);
    if (width < MIN_DETAILED_WIDTH) {
      context.fillStyle = isSelected ? scene.colors.text : inks.wave;
      context.fillRect(left, box.top, width, box.height);
      continue;
    }
    context.fillStyle = isSelected ? inks.selectedBody : inks.body;
    context.fillRect(left, body.top, width, body.height);
    if (isAudioClip(clip)) paintAudio(scene, clip, inks, body, track.view === 'spectrogram');
    else paintNotes(scene, clip.noteClip, inks.wave, body);
    if (isAudioClip(clip)) paintBends(scene, clip, body);
    if (titleHeight > 0) {
      const title = width < MIN_TITLED_WIDTH ? '' : clipTitle(clip, track, scene.sources);
      const [fill, ink] = isSelected ? [inks.selectedTitle, inks.selectedText] : [inks.title, inks.text];
      paintTitle(scene, title, left, width, box.top, fill, ink);
    }
    // The crossfade of a comp is too short to see, and closes the gap between its clips.
    if (index > 0 && clipEnd(sounding[index - 1]) > clip.start) {
      context.fillStyle = scene.colors['surface-0'];
      context.fillRect(left, box.top, 1, box.height);
    }
    if (isSelected) {
      context.strokeStyle = scene.colors.text;
      context.beginPath();
      context.roundRect(left + 0.5, box.top + 0.5, width - 1, box.height - 1, TITLE_CORNERS);
      context.stroke();
    }
    if (clip.id === scene.hoveredClip && isAudioClip(clip) && width >= MIN_HANDLED_WIDTH)
      paintHandles(scene, track.clips[index], body.top);
  }

  if (track.view === 'spectrogram') paintFrequencyScale(scene, body);
  paintRecording(scene, track.id, box, body);
  paintGrowingNotes(scene, row, box, body);
}

function paintTitle(
  scene: Scene,
  text: string,
  left: number,
  width: number,
  top: number,
  fill: string,
  ink: string,
): void {
  const { context } = scene;
  context.fillStyle = fill;
  context.beginPath();
  context.roundRect(left, top, width, TITLE_HEIGHT, TITLE_CORNERS);
  context.fill();
  if (width < MIN_TITLED_WIDTH) return;
  const x = Math.max(0, left) + 5;
  context.fillStyle = ink;
  fillTextWithin(context, text, x, top + TITLE_HEIGHT - 4, left + width - x - 3);
}

/** Only what will be on the track is drawn, so a punch shows nothing outside its range. */
function paintRecording(scene: Scene, trackId: string, box: Band, body: Band): void {
  const { context, colors, punch } = scene;
  const recording = scene.pictures.recordings.get(trackId);
  if (!recording) return;
  const inks = inksFor(colors.record, colors);
  for (const pass of recording.passes) {
    const whole = { ...defaultClip('', ''), start: pass.startFrame, length: pass.frames };
    const clip = punch && pass.frames > 0 ? cropClip(whole, punch) : whole;
    if (!clip || !isVisible(scene, clip)) continue;
    const isLatest = pass === recording.passes.at(-1);
    context.fillStyle = colors['surface-1'];
    fillSpan(scene, clip.start, clipEnd(clip), box);
    context.fillStyle = isLatest ? inks.selectedBody : inks.body;
    fillSpan(scene, clip.start, clipEnd(clip), body);
    context.fillStyle = context.strokeStyle = isLatest ? colors.record : inks.title;
    // A flat line would say that the audio is lost.
    const seen =
      pass.frames > 0 && cropClip(clip, { start: pass.startFrame + pass.unseenFrames, end: Infinity });
    for (const placement of seen ? placementsOf(scene, seen) : []) {
      paintPeaks(scene, pass.tileFor(scene.framesPerPixel), placement, clip, body);
    }
    if (body.top === box.top) continue;
    const left = edgeOf(scene, clip.start);
    const name = recording.passCount > 1 ? `Pass ${recording.passCount}` : 'Recording';
    const text = !isLatest ? '' : pass.unseenFrames > 0 ? `${name} · all of it shows when you stop` : name;
    const fill = isLatest ? inks.selectedTitle : inks.title;
    paintTitle(scene, text, left, edgeOf(scene, clipEnd(clip)) - left, box.top, fill, inks.selectedText);
  }
}

/** An overdub lets what is there show through. */
function paintGrowingNotes(scene: Scene, { fader }: RowOf<'track'>, box: Band, body: Band): void {
  if (!Object.hasOwn(scene.growingNotes, fader.id)) return;
  const { context, colors } = scene;
  const clip = inFrames(scene.timing, makeNoteClip(scene.growingNotes[fader.id], ''));
  const inks = inksFor(colors.record, colors);
  context.fillStyle = colors['surface-1'];
  if (fader.noteRecordMode === 'takes') fillSpan(scene, clip.start, clipEnd(clip), box);
  context.fillStyle = inks.selectedBody;
  fillSpan(scene, clip.start, clipEnd(clip), body);
  paintNotes(scene, clip.noteClip, colors.text, body);
  const [left, right] = [edgeOf(scene, clip.start), edgeOf(scene, clipEnd(clip))];
  if (body.top > box.top)
    paintTitle(scene, 'Recording', left, right - left, box.top, inks.selectedTitle, inks.selectedText);
}

/** A take is grey, and coloured where the track plays it. */
export function paintTake(scene: Scene, row: RowOf<'take'>): void {
  const box = { top: row.top - scene.scrollTop + 1, height: row.height - 3 };
  const paint = (take: AnyClip, range: FrameRange, inks: Inks): void => {
    const piece = isAudioClip(take) && cropClip(take, range);
    const { context } = scene;
    context.fillStyle = inks.body;
    fillSpan(scene, range.start, range.end, box);
    if (piece) paintAudio(scene, { ...piece, fadeIn: 0, fadeOut: 0 }, inks, box, false);
    if (!isNoteClip(take)) return;
    const { noteClip } = take;
    const shown = trimNoteClip(noteClip, 'start', Math.max(noteClip.beat, scene.tempo.beatNear(range.start)));
    paintNotes(scene, trimNoteClip(shown, 'end', scene.tempo.beatNear(range.end)), inks.wave, box);
  };
  for (const take of row.takes.filter((each) => isVisible(scene, each))) {
    paint(take, { start: take.start, end: clipEnd(take) }, inksFor(null, scene.colors));
    for (const range of rangesInUse(scene.timing, row.fader, take))
      paint(take, range, inksFor(row.color, scene.colors));
  }
}
