import { bands } from './bands.ts';
import type { ContainerKind } from './kind.ts';
import { midSide } from './mid-side.ts';
import { parallel } from './parallel.ts';

export const CONTAINER_KINDS: readonly ContainerKind[] = [parallel, bands, midSide];

export const findContainer = (type: string): ContainerKind | undefined =>
  CONTAINER_KINDS.find((kind) => kind.type === type);
