import { describeShortcut } from '../../commands/shortcuts.ts';

const [MOD, ALT, SHIFT] = ['Mod', 'Alt', 'Shift'].map(describeShortcut);

/** For each thing that the pointer can be over in the lanes: its cursor, and what the status bar says of it. */
export const HINTS = {
  move: ['default', `Drag to move · ${MOD} copies · ${ALT} slips the audio · ${SHIFT} lets go of the grid`],
  slip: ['ew-resize', 'Drag to slip the audio within the clip'],
  trimStart: ['w-resize', 'Drag to trim the start'],
  trimEnd: ['e-resize', `Drag to trim the end · ${ALT} stretches`],
  stretch: ['col-resize', 'Drag to stretch the clip, at the same pitch'],
  notes: ['default', `Drag to move · Double-click edits the notes · ${MOD} copies · ${ALT} slips the notes`],
  trimNotes: ['e-resize', 'Drag to trim the end, or to repeat a clip that loops'],
  noteGround: ['default', 'Double-click for a note clip, or draw one with the pencil · Drag to select clips'],
  drawClip: ['crosshair', 'Drag to draw a note clip · Click for one of a bar'],
  fadeIn: ['nesw-resize', 'Drag to fade in · Right-click for its shape'],
  fadeOut: ['nwse-resize', 'Drag to fade out · Right-click for its shape'],
  gain: ['ns-resize', `Drag up or down for the clip’s gain · ${SHIFT} for small steps`],
  warpMarker: ['col-resize', 'Drag to move the sound at this warp marker · Double-click removes it'],
  warpStrip: ['col-resize', 'Drag to warp the sound here · Double-click adds a warp marker'],
  speedPoint: [
    'move',
    'Drag to change the speed here · Double-click removes the point · Right-click to type it',
  ],
  speedLine: ['copy', 'Drag, or double-click, to add a point to the speed curve'],
  ground: [
    'default',
    `Drag to select clips · ${MOD}+wheel zooms · ${SHIFT}+wheel scrolls · ${ALT}+wheel sets the height`,
  ],
  range: ['text', 'Drag to select a range of time'],
  rangeEdge: ['ew-resize', 'Drag to move this end of the range'],
  take: ['text', 'Swipe to use a stretch of this take · Click to swap it in for the clip above'],
  patch: ['crosshair', 'Drag over a noise to heal it or turn it down'],
  noSpectrogram: ['pointer', 'Click to show the spectrogram, and then drag over a noise'],
  pencil: ['crosshair', 'Drag to draw'],
  bend: ['ns-resize', 'Drag up or down to bend the line'],
  point: ['move', `Drag to move the point · ${SHIFT} for small steps · Double-click removes it`],
  line: ['copy', `Click to add a point · ${ALT}+drag bends the line`],
} as const satisfies Record<string, readonly [cursor: string, text: string]>;

export type ZoneKind = keyof typeof HINTS;
