import { SvelteMap, SvelteSet } from 'svelte/reactivity';
import { colorOf, endFrameOf } from '../../engine/session/queries.ts';
import { host } from '../host/host.svelte.ts';
import { layOutRows, type Row, type RowView } from './rows.ts';

/** The rows of the timeline. Automation shows until it is hidden, and takes are hidden until they are shown. */
class Layout implements RowView {
  /** Zooms the height of every track. It is no edit, so undo passes it over. */
  heightScale = $state(1);
  readonly laneHeights = new SvelteMap<string, number>();
  readonly #withTakes = new SvelteSet<string>();
  readonly #withoutAutomation = new SvelteSet<string>();

  readonly rows: readonly Row[] = $derived.by(() => {
    const { session } = host;
    return session ? layOutRows(session, this, (fader) => colorOf(session, fader)) : [];
  });

  readonly height = $derived(this.rows.reduce((sum, row) => sum + row.height, 0));
  readonly endFrame = $derived(host.session ? endFrameOf(host.session) : 0);

  showsTakes(strip: string): boolean {
    return this.#withTakes.has(strip);
  }

  showsAutomation(strip: string): boolean {
    return !this.#withoutAutomation.has(strip);
  }

  setTakesShown(strip: string, isShown: boolean): void {
    this.#withTakes[isShown ? 'add' : 'delete'](strip);
  }

  setAutomationShown(strip: string, isShown: boolean): void {
    this.#withoutAutomation[isShown ? 'delete' : 'add'](strip);
  }

  rowOf(strip: string): Row | undefined {
    return this.rows.find(({ fader }) => fader.id === strip);
  }

  reset(): void {
    this.heightScale = 1;
    this.laneHeights.clear();
    this.#withTakes.clear();
    this.#withoutAutomation.clear();
  }
}

export const layout = new Layout();
