// A copy of part of a session, as the clipboard holds it.
import { replaceFiles } from '../files.ts';
import { parseSession } from '../parse.ts';
import { sessionToJson } from '../serialise.ts';
import type { Clip, FrameRange, Session } from '../types.ts';
import { WHOLE_SONG, changeTimed, onTracks } from './list.ts';

export interface Excerpt {
  /**
   * Clips are laid on top of what is there. A range replaces it, silence included. A section is a range through every
   * track, and brings all that belongs to the song: the automation of every strip, markers and regions.
   */
  kind: 'clips' | 'range' | 'section';
  /** The ids of the tracks that it was copied from. */
  tracks: string[];
  frames: number;
  /** The contents of a session file that holds only what was copied, from frame 0. */
  session: object;
}

export interface Selected extends FrameRange {
  readonly tracks: readonly string[];
  /** Only these, if the selection is of clips. */
  readonly clips?: readonly string[];
  readonly withAutomation: boolean;
}

export function excerptOf(
  session: Session,
  { start, end, clips, withAutomation, ...selected }: Selected,
): Excerpt {
  const tracks = session.tracks.map(({ id }) => id).filter((id) => selected.tracks.includes(id));
  const kind = clips ? 'clips' : tracks.length === session.tracks.length ? 'section' : 'range';
  const reach = kind === 'section' ? WHOLE_SONG : onTracks(tracks, withAutomation);
  const named = new Set(clips);
  const source = clips
    ? {
        ...session,
        tracks: session.tracks.map((track) => ({
          ...track,
          clips: track.clips.filter(({ id }) => named.has(id)),
          noteClips: track.noteClips.filter(({ id }) => named.has(id)),
        })),
      }
    : session;
  // Every copy has the tempo, which says on which beats its contents lie.
  const copy = changeTimed(source, WHOLE_SONG, (timed, value, place, field) =>
    timed.copy(value, { start, end: field === 'tempo' || reach(place.owner, field) ? end : start }, place),
  );
  return { kind, tracks, frames: end - start, session: sessionToJson(copy) };
}

/**
 * For a session that has gone from `folder` to another, where some files have new names. A file that no clip uses any
 * more has its old name, or still lies outside the old folder.
 */
export function movedWith(excerpt: Excerpt, before: Session, after: Session, folder: string): Excerpt {
  const clipsOf = ({ tracks }: Session): Clip[] => tracks.flatMap(({ clips }) => clips);
  const files = new Map(clipsOf(after).map(({ id, file }) => [id, file]));
  const names = new Map(clipsOf(before).map(({ id, file }) => [file, files.get(id)]));
  const rename = (file: string): string =>
    names.get(file) ?? (/^\.\.[\\/]/.test(file) ? `${folder}/${file}` : file);
  return { ...excerpt, session: sessionToJson(replaceFiles(parseSession(excerpt.session), rename)) };
}
