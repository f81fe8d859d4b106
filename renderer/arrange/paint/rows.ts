import type { Surface } from '../../controls/canvas.ts';
import type { RowPainter } from '../row-canvases.ts';
import type { Row, RowOf } from '../rows.ts';
import { paintAutomation } from './automation.ts';
import { paintTake, paintTrack } from './clips.ts';
import { paintFolder } from './folder.ts';
import type { Scene } from './scene.ts';
import { CANVAS_FONT } from './text.ts';

export function rowPainter(shared: Omit<Scene, keyof Surface>): RowPainter {
  const { colors, pictures, sources, waveformZoom, silenced, selectedClips, hoveredClip, point, punch } =
    shared;
  const pointIndexIn = ({ fader, lane }: RowOf<'automation'>): number =>
    point?.strip === fader.id && point.param === lane.param ? point.index : -1;

  function contentOf(row: Row): unknown[] {
    if (row.kind === 'fader')
      return [
        row.fader.folded,
        row.tracks.length,
        ...row.tracks.flatMap(({ id, clips, noteClips }) => [
          clips,
          noteClips,
          shared.tempo,
          silenced.has(id),
        ]),
      ];
    if (row.kind === 'automation')
      return [row.lane, row.info.value, row.fader.automationMode, pointIndexIn(row)];
    const { id, clips, takes, noteClips, noteTakes, view } = row.fader;
    const audio = [
      clips,
      takes,
      sources,
      pictures,
      pictures.loadCount,
      waveformZoom,
      noteClips,
      noteTakes,
      shared.tempo,
    ];
    if (row.kind === 'take') return audio;
    const selected = row.clips.flatMap((clip, index) => (selectedClips.has(clip.id) ? index : [])).join();
    const hovered = row.clips.findIndex((clip) => clip.id === hoveredClip);
    return [
      ...audio,
      view,
      silenced.has(id),
      selected,
      hovered,
      pictures.recordings.get(id)?.growthCount,
      shared.growingNotes[id],
      punch,
    ];
  }

  return {
    inputsOf: (row) => [colors, row.color, ...contentOf(row)],
    paint(surface, row) {
      // The canvas begins at the top of its row.
      const scene = { ...shared, ...surface, scrollTop: row.top };
      Object.assign(surface.context, { font: CANVAS_FONT, lineJoin: 'bevel' });
      if (row.kind === 'track') paintTrack(scene, row, silenced.has(row.fader.id));
      else if (row.kind === 'fader') paintFolder(scene, row);
      else if (row.kind === 'take') paintTake(scene, row);
      else if (row.kind === 'automation') paintAutomation(scene, row, pointIndexIn(row));
    },
  };
}
