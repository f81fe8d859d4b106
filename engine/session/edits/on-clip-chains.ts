// Every edit of a strip's effects serves a clip's too: for that edit, the clip stands among the buses.
import { WavedeskError } from '../../errors.ts';
import { clipChainId, clipStripOf, findChainClip } from '../clip-chains.ts';
import { areEqual } from '../diff.ts';
import type { Clip, Session } from '../types.ts';

function clipsNamedBy(session: Session, edit: object): Clip[] {
  const { strip, toStrip } = edit as Record<string, unknown>;
  const ids = [...new Set([strip, toStrip])].filter((id) => typeof id === 'string');
  return ids.flatMap((id) => findChainClip(session, id)?.clip ?? []);
}

/** The session itself, unless the edit names a clip's chain. */
export function withClipsAsBuses(session: Session, edit: object): Session {
  const clips = clipsNamedBy(session, edit);
  return clips.length === 0 ? session : { ...session, buses: [...session.buses, ...clips.map(clipStripOf)] };
}

export function changeWithClipChains(
  session: Session,
  edit: object,
  change: (session: Session) => Session,
): Session {
  const clips = clipsNamedBy(session, edit);
  if (clips.length === 0) return change(session);
  const changed = change(withClipsAsBuses(session, edit));
  const edited = new Map(
    clips.map((clip) => {
      const { effects = [], ...rest } = changed.buses.find(({ id }) => id === clipChainId(clip.id)) ?? {};
      if (
        !areEqual({ ...rest, effects: clip.effects }, clipStripOf(clip)) ||
        changed.midi.length > session.midi.length
      )
        throw new WavedeskError("A clip's effects take no automation, modulators or MIDI control.");
      return [clip, { ...clip, effects }];
    }),
  );
  return {
    ...changed,
    buses: changed.buses.slice(0, -clips.length),
    tracks: changed.tracks.map((track) =>
      track.clips.some((clip) => edited.has(clip))
        ? { ...track, clips: track.clips.map((clip) => edited.get(clip) ?? clip) }
        : track,
    ),
  };
}
