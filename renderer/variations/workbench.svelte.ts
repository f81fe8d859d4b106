import type { Session, Strip, Variation } from '../../engine/session/types.ts';
import { breed, usableValues, variedOf, vary } from '../../engine/session/variations.ts';
import { host } from '../host/host.svelte.ts';
import { panel } from '../state/panel.svelte.ts';
import { selection } from '../state/selection.svelte.ts';

export const GRID_SIZE = 12;

/** What the variations panel is doing. Only the ranges and what is kept belong to the session. */
class Workbench {
  isOpen = $state(false);
  /** The strip whose knobs mark ranges when they are turned, and keep their values. */
  marking = $state<string | null>(null);
  /** The seed of the grid's first variation. */
  seed = $state(1);
  /** What the grid is bred from. With none, it covers the whole of each range. */
  parents = $state.raw<readonly Variation[]>([]);
  spread = $state(0.2);

  /** The one that is heard without being used. */
  get auditioned(): Variation | null {
    return host.previewed?.type === 'useVariation' ? host.previewed.variation : null;
  }

  isAuditioning({ seed, values }: Variation): boolean {
    const { auditioned } = this;
    return (
      auditioned?.seed === seed &&
      Object.entries(auditioned.values).every(([param, value]) => values[param] === value)
    );
  }

  open(strip: Strip): void {
    selection.strip = strip.id;
    panel.show('effects');
    this.isOpen = true;
  }

  gridOf(session: Session, strip: Strip): Variation[] {
    const varied = variedOf(session, strip);
    return Array.from({ length: varied.length > 0 ? GRID_SIZE : 0 }, (_, index) =>
      this.parents.length > 0
        ? breed(varied, this.parents, this.seed + index, this.spread)
        : vary(varied, this.seed + index),
    );
  }

  /** The next grid. */
  deal(parents: readonly Variation[]): void {
    this.parents = parents;
    this.seed += GRID_SIZE;
  }

  /** Plays from the playhead, if nothing is playing. The same one again goes back to the knobs' own values. */
  audition(session: Session, strip: Strip, variation: Variation): void {
    if (this.isAuditioning(variation)) return this.endAudition();
    this.marking = null;
    host.preview({ type: 'useVariation', strip: strip.id, variation: usable(session, strip, variation) });
    if (host.state.transport.state === 'stopped') void host.send('play', {});
  }

  endAudition(): void {
    if (this.auditioned) host.cancelPreview();
  }

  use(session: Session, strip: Strip, variation: Variation): Promise<boolean> {
    return host.edit({ type: 'useVariation', strip: strip.id, variation: usable(session, strip, variation) });
  }

  /** An edit ends any preview, so the audition is taken up again. */
  async keep(strip: Strip, variation: Variation, keep: boolean): Promise<void> {
    const { auditioned } = this;
    await host.edit({ type: 'keepVariation', strip: strip.id, variation, keep });
    if (auditioned) host.preview({ type: 'useVariation', strip: strip.id, variation: auditioned });
  }

  leave(): void {
    this.endAudition();
    this.marking = null;
    this.parents = [];
  }
}

export const usable = (session: Session, strip: Strip, variation: Variation): Variation => ({
  seed: variation.seed,
  values: usableValues(session, strip, variation),
});

export const workbench = new Workbench();
