import { turnsOf } from '../../../engine/session/notes/played.ts';
import { MAX_KEY, type Note, type NoteClip } from '../../../engine/session/notes/types.ts';
import { edgeOf, type Band, type Scene } from './scene.ts';

const MARGIN_PIXELS = 3;
/** So that a part of one or two keys does not look like a wall. */
const LEAST_KEYS = 12;
const MAX_NOTE_HEIGHT = 6;
const MIN_MARKED_TURN_PIXELS = 8;

const keyRanges = new WeakMap<readonly Note[], { lowest: number; highest: number }>();

function keyRangeOf(notes: readonly Note[]): { lowest: number; highest: number } {
  const range = keyRanges.get(notes) ?? {
    lowest: notes.reduce((lowest, { key }) => Math.min(lowest, key), MAX_KEY),
    highest: notes.reduce((highest, { key }) => Math.max(highest, key), 0),
  };
  keyRanges.set(notes, range);
  return range;
}

/** Its keys fill the height. Notes that touch are painted as one, so a dense part costs little more than a look at each note. */
export function paintNotes(scene: Scene, clip: NoteClip, ink: string, body: Band): void {
  const { context, tempo } = scene;
  const { lowest, highest } = keyRangeOf(clip.notes);
  const room = body.height - 2 * MARGIN_PIXELS;
  const pitch = room / Math.max(LEAST_KEYS, highest - lowest + 1);
  const height = Math.max(1, Math.min(MAX_NOTE_HEIGHT, Math.round(pitch) - 1));
  const middle = body.top + body.height / 2 - height / 2;
  const shown = { start: tempo.beatAt(scene.startFrame), end: tempo.beatAt(scene.endFrame) };
  const edgeAt = (beat: number): number => edgeOf(scene, tempo.frameAt(beat));
  const [paintedFrom, paintedTo] = [0, 1].map(() => new Float64Array(MAX_KEY + 1).fill(-Infinity));
  const fillRun = (key: number): void => {
    const top = Math.round(middle + ((lowest + highest) / 2 - key) * pitch);
    if (paintedTo[key] > -Infinity)
      context.fillRect(paintedFrom[key], top, paintedTo[key] - paintedFrom[key], height);
  };
  context.fillStyle = ink;
  for (const { start, end, shift } of turnsOf(clip, shown)) {
    const [from, to] = [Math.max(start, shown.start - shift), Math.min(end, shown.end - shift)];
    for (const { beat, beats, key } of clip.notes) {
      if (beat >= to) break;
      if (beat + beats <= from) continue;
      const left = edgeAt(Math.max(start, beat) + shift);
      // A gap of a pixel tells repeated notes apart.
      const right = Math.max(left + 1, edgeAt(Math.min(end, beat + beats) + shift) - 1);
      if (left > paintedTo[key]) {
        fillRun(key);
        paintedFrom[key] = left;
      }
      paintedTo[key] = Math.max(paintedTo[key], right);
    }
    const isLater = start + shift > clip.beat + 1e-6;
    if (!isLater || edgeAt(end + shift) - edgeAt(start + shift) < MIN_MARKED_TURN_PIXELS) continue;
    context.globalAlpha = 0.35;
    context.fillRect(edgeAt(start + shift), body.top, 1, body.height);
    context.globalAlpha = 1;
  }
  for (let key = lowest; key <= highest; key++) fillRun(key);
}
