/** How the mix is listened to. It is no part of a session. */
export interface MonitorSettings {
  readonly mono: boolean;
  readonly dim: boolean;
  /** The session's reference track is heard in place of the mix. */
  readonly reference: boolean;
}

export const PLAIN_MONITOR: MonitorSettings = { mono: false, dim: false, reference: false };
export const DIM_DB = -20;
