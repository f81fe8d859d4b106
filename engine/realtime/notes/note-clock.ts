import type { Leg } from '../rings/shared-clock.ts';

/** What the main thread's handling of notes needs to know of time. */
export interface NoteClock {
  /** The stream frame that is leaving the speakers. A player answers that, so it is where a note belongs. */
  readonly heardStreamFrame: number;
  /** The stream frame that is arriving at the inputs. */
  readonly arrivingStreamFrame: number;
  /** Null while the transport is stopped. */
  readonly run: { readonly run: number } | null;
  legsFrom(streamFrame: number): Leg[];
}
