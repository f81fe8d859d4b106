import type { Fader, FrameRange, Session } from '../types.ts';

/** One difference between an earlier session and a later one. */
export interface Change {
  /** In a musician's words, such as `Vocals: +1.5 dB from 1:10 to 1:24`. */
  readonly text: string;
  /** Where on the timeline it lies, if it has a place. The end may be Infinity. */
  readonly range?: FrameRange;
  /** The later session without this change alone. It may name what is gone, so it has to be checked. */
  takeBack(later: Session): Session;
}

/** A change within one part of a session, such as a strip. */
export interface PartChange<Part> extends Omit<Change, 'takeBack'> {
  takeBack(later: Part): Part;
}

/** A part's changes as those of what holds it. */
export function within<Part, Whole>(
  changes: readonly PartChange<Part>[],
  prefix: string,
  change: (whole: Whole, takeBack: (part: Part) => Part) => Whole,
): PartChange<Whole>[] {
  return changes.map(({ text, range, takeBack }) => ({
    text: prefix + text,
    range,
    takeBack: (whole) => change(whole, takeBack),
  }));
}

export function withFader(session: Session, id: string, change: (fader: Fader) => Fader): Session {
  const changed = <Kind extends Fader>(fader: Kind): Kind =>
    fader.id === id ? (change(fader) as Kind) : fader;
  const { tracks, buses, vcas, master } = session;
  return {
    ...session,
    tracks: tracks.map(changed),
    buses: buses.map(changed),
    vcas: vcas.map(changed),
    master: changed(master),
  };
}
