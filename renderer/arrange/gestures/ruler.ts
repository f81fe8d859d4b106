import type { Edit } from '../../../engine/session/edits/types.ts';
import type { FrameRange, Session } from '../../../engine/session/types.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { positionText } from '../../state/preferences.svelte.ts';
import { Snapper } from '../snap.ts';
import { editGesture, type Gesture, type Pointer } from './gesture.ts';
import { dragRange, rangeBetween, rangeText } from './selecting.ts';

export function scrub(session: Session, press: Pointer): Gesture {
  const before = playhead.frame;
  playhead.locate(new Snapper(session, ['playhead']).snap(press.frame, press));
  return {
    move: ({ frame }) => void playhead.scrub(frame),
    cancel: () => playhead.locate(before),
  };
}

export function selectAllTracks(
  session: Session,
  press: Pointer,
  anchor = new Snapper(session).snap(press.frame, press),
): Gesture {
  const tracks = session.tracks.map(({ id }) => id);
  return dragRange(session, press, anchor, () => tracks);
}

/** A marker, a region, the loop or the punch range. */
export interface Span extends FrameRange {
  readonly id: string;
  editTo(range: FrameRange): Edit;
}

export type SpanPart = 'start' | 'end' | 'whole';

/** Where a span is after one of its parts has moved. Null if nothing would be left of it. */
export function shiftedSpan({ start, end }: FrameRange, part: SpanPart, byFrames: number): FrameRange | null {
  const frames = Math.max(byFrames, part === 'end' ? -end : -start);
  if (part === 'whole') return { start: start + frames, end: end + frames };
  const range = part === 'start' ? rangeBetween(start + frames, end) : rangeBetween(start, end + frames);
  return range.end > range.start ? range : null;
}

export function dragSpan(session: Session, span: Span, part: SpanPart, press: Pointer): Gesture {
  const snapper = new Snapper(session, [span.id]);
  const edges = part === 'whole' ? [span.start, span.end] : [span[part]];
  return editGesture((pointer) => {
    const moved = pointer.frame - press.frame;
    const byFrames =
      moved +
      snapper.correction(
        edges.map((edge) => edge + moved),
        pointer,
      );
    const range = byFrames === 0 ? null : shiftedSpan(span, part, byFrames);
    if (!range) return { edit: null };
    const text = range.end > range.start ? rangeText(range, session) : positionText(range.start, session);
    return { edit: span.editTo(range), text };
  });
}

export function drawLoop(session: Session, press: Pointer): Gesture {
  const snapper = new Snapper(session, [press.altKey ? 'punch' : 'loop']);
  const anchor = snapper.snap(press.frame, press);
  return editGesture((pointer) => {
    const range = rangeBetween(anchor, snapper.snap(pointer.frame, pointer));
    const edit = {
      type: press.altKey ? 'setPunch' : 'setLoop',
      changes: { ...range, enabled: true },
    } as const;
    return { edit: range.end > range.start ? edit : null, text: rangeText(range, session) };
  });
}
