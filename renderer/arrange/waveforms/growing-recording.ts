import type { TakeGrowth } from '../../../engine/realtime/types.ts';
import { GrowingTake } from './growing-take.ts';

/** What one track has recorded so far. In a loop each pass covers the one before as it goes. */
export class GrowingRecording {
  /** Oldest first, without those that a later one has covered. */
  passes: GrowingTake[] = [];
  passCount = 0;
  growthCount = 0;

  append(growth: TakeGrowth): void {
    this.growthCount++;
    const latest = this.passes.at(-1);
    if (latest?.continuesWith(growth)) return latest.append(growth);
    const showing = this.passes.filter(
      (pass) =>
        pass === latest || !latest || pass.startFrame < latest.startFrame || pass.endFrame > latest.endFrame,
    );
    const pass = new GrowingTake(growth);
    pass.append(growth);
    this.passes = [...showing, pass];
    this.passCount++;
  }
}
