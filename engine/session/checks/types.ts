// Delivery rules as a session holds them. A field that is left out has its rule's default.
export type Check =
  | { type: 'loudness'; lufs?: number; withinLu?: number }
  | { type: 'true-peak'; maxDb?: number }
  | { type: 'clicks'; aboveDb?: number }
  | { type: 'silence'; maxSeconds?: number; belowDb?: number }
  | { type: 'mono'; maxLossLu?: number }
  /** `tracks` holds the ids of the tracks or buses that speak. All else is music. */
  | { type: 'speech'; tracks?: string[]; minLu?: number }
  | { type: 'tags'; names?: string[] }
  | { type: 'chapters'; minCount?: number }
  | { type: 'missing' };

export type CheckType = Check['type'];

export interface CheckFailure {
  readonly type: CheckType;
  readonly message: string;
  /** The frame at which it begins, if it has a place. */
  readonly at?: number;
  /** Where it ends, if it lasts. */
  readonly end?: number;
  /** The id of the track to blame. */
  readonly track?: string;
}

export interface CheckResult {
  readonly check: Check;
  /** The figure that was judged, in words. */
  readonly measured?: string;
  /** In order of time. */
  readonly failures: readonly CheckFailure[];
}
