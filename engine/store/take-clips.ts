import type { NewClip } from '../session/edits/types.ts';
import type { FrameRange } from '../session/types.ts';

/** One run along the timeline. It lasts until the next one's offset, or the end of the file, unless it says. */
export interface Pass {
  readonly start: number;
  readonly offset: number;
  readonly length?: number;
  /** It goes into a take lane, and covers nothing. Left unsaid, only a stub at the end of a loop does. */
  readonly spare?: boolean;
}

export interface TakeAudio {
  readonly file: string;
  readonly frames: number;
  /** The rate that the passes and the punch range count in. */
  readonly sampleRate: number;
}

export interface PlacedTakes {
  readonly takes: NewClip[];
  readonly spare: boolean;
}

interface Piece extends Required<Pass> {
  /** It follows the pass before without a break, as the turns of a loop do. */
  readonly isTurn: boolean;
}

/** A last pass must reach this much of a turn to count as an attempt, and not as a late stop. */
const MIN_LAST_PASS_SHARE = 0.5;

function cropped(piece: Piece, range: FrameRange): Piece | [] {
  const start = Math.max(piece.start, range.start);
  const length = Math.min(piece.start + piece.length, range.end) - start;
  return length > 0 ? { ...piece, start, offset: piece.offset + start - piece.start, length } : [];
}

function withStubSpare(pieces: readonly Piece[]): readonly Piece[] {
  if (pieces.length < 2) return pieces;
  const [before, last] = pieces.slice(-2);
  const turnFrames = before.start + before.length - last.start;
  const isStub =
    last.isTurn &&
    !before.spare &&
    last.start + last.length > before.start &&
    last.length < MIN_LAST_PASS_SHARE * turnFrames;
  return isStub ? [...pieces.slice(0, -1), { ...last, spare: true }] : pieces;
}

/** The clips that a file's passes make in a session at `sampleRate`, oldest first. */
export function placeTakes(
  { file, frames, sampleRate: recordedRate }: TakeAudio,
  passes: readonly Pass[],
  punch: FrameRange | null,
  sampleRate: number,
): PlacedTakes[] {
  const whole: Piece[] = [];
  passes.forEach(({ start, offset, length = Infinity, spare }, index) => {
    const endOffset = Math.min(frames, offset + length, passes[index + 1]?.offset ?? Infinity);
    const last = whole.at(-1);
    const isTurn = spare === undefined && last !== undefined && last.offset + last.length === offset;
    if (endOffset > offset)
      whole.push({ start, offset, length: endOffset - offset, spare: spare ?? false, isTurn });
  });
  const punched = punch ? whole.flatMap((piece) => cropped(piece, punch)) : whole;
  const pieces =
    punched.length > 0 ? withStubSpare(punched) : whole.map((piece) => ({ ...piece, spare: true }));

  const scale = (recordedFrames: number): number => Math.round((recordedFrames * sampleRate) / recordedRate);
  const placed: PlacedTakes[] = [];
  for (const { start, offset, length, spare } of pieces) {
    if (placed.at(-1)?.spare !== spare) placed.push({ takes: [], spare });
    const scaledLength = Math.max(1, scale(start + length) - scale(start));
    placed[placed.length - 1].takes.push({
      file,
      start: scale(start),
      offset: scale(offset),
      length: scaledLength,
    });
  }
  return placed;
}
