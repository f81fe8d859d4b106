import { clipEnd } from '../../../engine/session/clips.ts';
import { allClipsOf } from '../../../engine/session/notes/placed.ts';
import type { RowOf } from '../rows.ts';
import { fillSpan, type Scene } from './scene.ts';

const MARGIN_PIXELS = 4;

/** A folder's row shows where its tracks have clips, a thin line for each track. */
export function paintFolder(scene: Scene, { tracks, color, height, fader }: RowOf<'fader'>): void {
  const { context } = scene;
  const pitch = (height - 2 * MARGIN_PIXELS) / tracks.length;
  context.fillStyle = color;
  for (const [index, track] of tracks.entries()) {
    const band = { top: MARGIN_PIXELS + index * pitch, height: pitch > 3 ? pitch - 1 : pitch };
    context.globalAlpha = (fader.folded ? 0.8 : 0.3) * (scene.silenced.has(track.id) ? 0.35 : 1);
    for (const clip of allClipsOf(scene.timing, track))
      if (!clip.mute && clip.start <= scene.endFrame && clipEnd(clip) >= scene.startFrame)
        fillSpan(scene, clip.start, clipEnd(clip), band);
  }
  context.globalAlpha = 1;
}
