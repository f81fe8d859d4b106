// Clips that were stretched with grains keep their sound until the user agrees to change it.
import { usesGrains } from '../../engine/session/sources.ts';
import type { Clip } from '../../engine/session/types.ts';
import { idsOf } from '../arrange/actions/targets.ts';
import { host } from '../host/host.svelte.ts';
import { Remembered } from '../state/remembered.svelte.ts';

const REMEMBERED_SESSIONS = 20;

/** A few letters that stand for a folder, so that many fit in one setting. */
const tagOf = (folder: string): string =>
  [...folder].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) >>> 0, 0).toString(36);

class StudioOffer {
  readonly #declinedIn = new Remembered<string>('grainsKeptIn', '');
  readonly #tag = $derived(tagOf(host.state.document?.folder ?? ''));
  readonly clips: Clip[] = $derived(
    host.session?.tracks.flatMap(({ clips }) => clips.filter(usesGrains)) ?? [],
  );

  get isOpen(): boolean {
    return this.clips.length > 0 && !this.#declinedIn.value.split(' ').includes(this.#tag);
  }

  accept(): Promise<boolean> {
    return host.edit({ type: 'retimeClips', clips: idsOf(this.clips), stretchMode: 'studio' });
  }

  decline(): void {
    const tags = [this.#tag, ...this.#declinedIn.value.split(' ')];
    this.#declinedIn.value = tags.slice(0, REMEMBERED_SESSIONS).join(' ');
  }
}

export const studioOffer = new StudioOffer();
