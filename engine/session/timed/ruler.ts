// How markers, regions, the loop, the punch range and export jobs follow operations on time.
import { idSequence } from '../parts.ts';
import type { ExportJob, FrameRange, Marker, SwitchedRange } from '../types.ts';
import { closing, countGapsBefore, type Timed } from './kind.ts';

/** Gives a span its new place, or null if it has none. */
type Move = (span: FrameRange) => FrameRange | null;

function following<Value>(
  move: (value: Value, how: Move) => Value,
): Pick<Timed<Value>, 'rescale' | 'retempo' | 'close' | 'open'> {
  return {
    retempo: (value, moved, { keepsBeats }) =>
      keepsBeats ? move(value, ({ start, end }) => ({ start: moved(start), end: moved(end) })) : value,
    rescale: (value, factor) =>
      move(value, ({ start, end }) => ({ start: Math.round(start * factor), end: Math.round(end * factor) })),
    close(value, gaps) {
      const closed = closing(gaps);
      return move(value, ({ start, end }) => {
        const gap = gaps[countGapsBefore(gaps, start)];
        return gap && start >= gap.start && end <= gap.end
          ? null
          : { start: closed(start), end: closed(end) };
      });
    },
    /** A span that lies across the gap grows. */
    open: (value, gap) =>
      move(value, ({ start, end }) => ({
        start: start >= gap.start ? start + gap.end - gap.start : start,
        end: start >= gap.start || end > gap.start ? end + gap.end - gap.start : end,
      })),
  };
}

export const inOrderOfTime = (markers: Marker[]): Marker[] =>
  markers.sort((first, second) => first.at - second.at);

export const MARKERS: Timed<Marker[]> = {
  ...following<Marker[]>((markers, how) =>
    markers.flatMap((marker) => {
      const span = how({ start: marker.at, end: marker.at + marker.length });
      return span ? { ...marker, at: span.start, length: span.end - span.start } : [];
    }),
  ),
  copy: (markers, { start, end }) =>
    markers
      .filter(({ at, length }) => at >= start && at < end && at + length <= end)
      .map((marker) => ({ ...marker, at: marker.at - start })),
  /** Markers that lie there stay, and none is doubled. */
  paste(markers, copied, { start }) {
    const keyOf = ({ at, length, name }: Marker): string => `${at} ${length} ${name}`;
    const present = new Set(markers.map(keyOf));
    const nextId = idSequence(
      'm',
      markers.map(({ id }) => id),
    );
    const laid = copied
      .map((marker) => ({ ...marker, at: marker.at + start }))
      .filter((marker) => !present.has(keyOf(marker)));
    return inOrderOfTime([...markers, ...laid.map((marker) => ({ ...marker, id: nextId() }))]);
  },
};

const NO_RANGE: SwitchedRange = { start: 0, end: 0, enabled: false };

/** There is only one loop and one punch range, so a copy carries neither. */
export const SWITCHED_RANGE: Timed<SwitchedRange> = {
  ...following<SwitchedRange>((range, how) => {
    const span = range.end > range.start ? how(range) : range;
    return span ? { ...range, ...span } : NO_RANGE;
  }),
  copy: () => NO_RANGE,
  paste: (range) => range,
};

/** A job whose range has been cut out is left with an empty one, which it refuses to export. */
export const EXPORT_JOBS: Timed<ExportJob[]> = {
  ...following<ExportJob[]>((jobs, how) =>
    jobs.map((job) =>
      typeof job.span === 'object' ? { ...job, span: how(job.span) ?? { start: 0, end: 0 } } : job,
    ),
  ),
  copy: () => [],
  paste: (jobs) => jobs,
};
