// What SourceLibrary and its worker say to each other.
import type { PlayableSource } from '../graph/plan-types.ts';
import type { SourceUse } from '../session/sources.ts';
import type { SourceRef } from '../session/types.ts';
import type { SourceStatus, SourceWindow, TransientQuery } from './types.ts';

export type Question =
  | { readonly type: 'peaks' | 'spectrogram'; readonly window: SourceWindow }
  | { readonly type: 'transients'; readonly query: TransientQuery };

export type LibraryRequest =
  /** `serial` counts these requests, so that an answer to an earlier one for the same key can be told apart. */
  | {
      readonly type: 'use';
      readonly serial: number;
      readonly added: readonly [string, SourceUse][];
      readonly dropped: readonly string[];
    }
  | (Question & { readonly id: number })
  /** The cache is pruned down to what is still `used`. */
  | { readonly type: 'close'; readonly used: readonly SourceRef[] };

export interface StatusUpdate {
  readonly key: string;
  readonly status: SourceStatus;
  readonly playable?: PlayableSource;
}

export type LibraryReply =
  | { readonly type: 'statuses'; readonly serial: number; readonly updates: readonly StatusUpdate[] }
  | { readonly type: 'answer'; readonly id: number; readonly values: Float32Array | Uint8Array }
  | { readonly type: 'refusal'; readonly id: number; readonly message: string };
