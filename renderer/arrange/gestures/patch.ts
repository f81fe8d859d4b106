// Drawing a patch in a track's spectrogram, for spectral repair.
import { withGroupedTracks } from '../../../engine/session/edit-groups.ts';
import type { Session } from '../../../engine/session/types.ts';
import { formatValue } from '../../controls/format.ts';
import { dialogs } from '../../dialogs/dialogs.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectStrip } from '../../state/strips.ts';
import { idsOf } from '../actions/targets.ts';
import { frequencyAt } from '../frequency-axis.ts';
import { interaction } from '../interaction.svelte.ts';
import { layout } from '../layout.svelte.ts';
import { MAX_TRACK_HEIGHT, type RowOf } from '../rows.ts';
import type { Gesture, Pointer } from './gesture.ts';
import { placePlayhead, rangeBetween, rangeText } from './selecting.ts';

/** Tall enough to aim at a tone. */
const SPECTROGRAM_HEIGHT = 220;

export function showSpectrogram({ fader }: RowOf<'track'>): Gesture {
  const changes = {
    view: 'spectrogram',
    height: Math.max(
      fader.height,
      Math.min(MAX_TRACK_HEIGHT, Math.round(SPECTROGRAM_HEIGHT / layout.heightScale)),
    ),
  } as const;
  const show = (): void =>
    void host.edit({
      type: 'batch',
      label: `Show the spectrogram of ${fader.name}`,
      edits: [{ type: 'setStrip', strip: fader.id, changes }],
    });
  return { move: () => undefined, click: show, end: show };
}

/** An intruder is on every microphone of a group, so the patch covers them all. */
export function drawPatch(session: Session, row: RowOf<'track'>, press: Pointer): Gesture {
  const tracks = idsOf(withGroupedTracks(session, [row.fader.id]));
  selection.clear();
  selectStrip(row.fader.id);
  return {
    move(pointer) {
      const range = rangeBetween(
        ...([press, pointer].map(({ frame }) => Math.max(0, Math.round(frame))) as [number, number]),
      );
      const [lowHz, highHz] = [Math.max(press.y, pointer.y), Math.min(press.y, pointer.y)].map((y) =>
        frequencyAt(row, y, session.sampleRate),
      );
      interaction.patch =
        range.end > range.start && highHz > lowHz ? { tracks, ...range, lowHz, highHz } : null;
      return `${rangeText(range, session)}, ${formatValue(lowHz, 'Hz')} – ${formatValue(highHz, 'Hz')}`;
    },
    end: () => void (interaction.patch && dialogs.open({ kind: 'repair', patch: interaction.patch })),
    cancel: () => void (interaction.patch = null),
    click: () => placePlayhead(session, press),
  };
}
