import { shownOutlineOf } from '../../engine/session/folders.ts';
import { allClipsOf, type AnyClip } from '../../engine/session/notes/placed.ts';
import { findParam, type ParamInfo } from '../../engine/session/params.ts';
import { isTrack, TRACK_COLORS } from '../../engine/session/queries.ts';
import { MASTER_ID } from '../../engine/session/types.ts';
import type { AutomationLane, Fader, Session, Track } from '../../engine/session/types.ts';
import { lanesOf } from './takes.ts';

export const MIN_TRACK_HEIGHT = 30;
export const MAX_TRACK_HEIGHT = 600;
/** A header this tall has a second line, with the fader. */
export const TWO_LINE_HEIGHT = 52;
/** And an armed one this tall has a third, with a large meter for its input. */
export const THREE_LINE_HEIGHT = 72;
const FADER_HEIGHT = 30;
const TAKE_HEIGHT = 40;
const AUTOMATION_HEIGHT = 64;
export const MIN_LANE_HEIGHT = 48;

type RowContent =
  | {
      readonly kind: 'track';
      readonly fader: Track;
      readonly trackIndex: number;
      readonly clips: readonly AnyClip[];
    }
  /** A bus, a VCA or the master. A folder has the tracks that lie in it. */
  | {
      readonly kind: 'fader';
      readonly fader: Fader;
      readonly isFolder: boolean;
      readonly tracks: readonly Track[];
    }
  /** One take, in as many pieces as ripple edits have left of it. */
  | {
      readonly kind: 'take';
      readonly fader: Track;
      readonly takes: readonly AnyClip[];
      readonly number: number;
    }
  | {
      readonly kind: 'automation';
      readonly fader: Fader;
      readonly lane: AutomationLane;
      readonly info: ParamInfo;
    };

/** One horizontal band of the timeline, in pixels from the top of the first. */
export type Row = RowContent & {
  readonly key: string;
  readonly color: string;
  /** The colours of the folders around it, the outermost first. */
  readonly folderColors: readonly string[];
  readonly top: number;
  readonly height: number;
};

export type RowOf<Kind extends Row['kind']> = Extract<Row, { kind: Kind }>;

/** How far the tracks are zoomed, and which strips, by id, show their lanes. */
export interface RowView {
  readonly heightScale: number;
  showsTakes(strip: string): boolean;
  showsAutomation(strip: string): boolean;
  /** By the row's key, for automation lanes that have been resized. */
  readonly laneHeights: ReadonlyMap<string, number>;
}

const MASTER_COLOR = TRACK_COLORS[8];

export function layOutRows(session: Session, view: RowView, colorOf: (fader: Fader) => string): Row[] {
  const rows: Row[] = [];
  let top = 0;
  const trackIndexes = new Map(session.tracks.map((track, index) => [track, index]));
  const master = { fader: session.master, folders: [], isFolder: false, tracks: [] };
  for (const { fader, folders, isFolder, tracks } of [...shownOutlineOf(session), master]) {
    const folderColors = folders.map(colorOf).reverse();
    const color = fader.id === MASTER_ID ? (fader.color ?? MASTER_COLOR) : colorOf(fader);
    const add = (content: RowContent, name: string, usualHeight: number): void => {
      const key = `${content.kind}\n${fader.id}\n${name}`;
      const height = view.laneHeights.get(key) ?? usualHeight;
      rows.push({ ...content, key, color, folderColors, top, height });
      top += height;
    };
    if (isTrack(fader)) {
      add(
        { kind: 'track', fader, trackIndex: trackIndexes.get(fader) ?? 0, clips: allClipsOf(session, fader) },
        '',
        Math.max(MIN_TRACK_HEIGHT, Math.round(fader.height * view.heightScale)),
      );
      for (const [laneIndex, takes] of view.showsTakes(fader.id) ? lanesOf(session, fader).entries() : []) {
        add({ kind: 'take', fader, takes, number: laneIndex + 1 }, takes[0].id, TAKE_HEIGHT);
      }
    } else {
      add({ kind: 'fader', fader, isFolder, tracks }, '', isFolder ? TWO_LINE_HEIGHT : FADER_HEIGHT);
    }
    for (const lane of view.showsAutomation(fader.id) ? fader.automation : []) {
      const info = findParam(session, fader, lane.param);
      if (info) add({ kind: 'automation', fader, lane, info }, lane.param, AUTOMATION_HEIGHT);
    }
  }
  return rows;
}

export function rowsBetween(rows: readonly Row[], top: number, bottom: number): Row[] {
  return rows.filter((row) => row.top + row.height > top && row.top <= bottom);
}

export function rowAt(rows: readonly Row[], y: number): Row | undefined {
  return rows.find((row) => y >= row.top && y < row.top + row.height);
}

/** The tracks from one height to another, with all that lie in a folder whose row is among them. */
export function tracksBetween(session: Session, rows: readonly Row[], y: number, otherY: number): Track[] {
  const holding = rows.filter(
    (row) => row.kind === 'track' || (row.kind === 'fader' && row.tracks.length > 0),
  );
  const indexAt = (height: number): number =>
    Math.max(
      0,
      holding.findLastIndex(({ top }) => top <= height),
    );
  const covered = new Set<Fader>(
    holding
      .slice(indexAt(Math.min(y, otherY)), indexAt(Math.max(y, otherY)) + 1)
      .flatMap((row) => (row.kind === 'fader' ? row.tracks : row.fader)),
  );
  return session.tracks.filter((track) => covered.has(track));
}

/** The track at a height, counting its lanes as part of it; the first or the last beyond them. */
export function trackIndexAt(rows: readonly Row[], y: number): number {
  const row =
    rows.findLast(({ kind, top }) => kind === 'track' && top <= y) ??
    rows.find(({ kind }) => kind === 'track');
  return row?.kind === 'track' ? row.trackIndex : 0;
}
