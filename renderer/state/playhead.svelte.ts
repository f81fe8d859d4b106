import { untrack } from 'svelte';
import { host } from '../host/host.svelte.ts';

class Playhead {
  /** The frame that is being heard, or at which play will start. */
  frame = $state(0);

  /** Shows the new place at once, without waiting for the engine. */
  locate(frame: number): void {
    this.frame = Math.max(0, Math.round(frame));
    void host.send('locate', { frame: this.frame });
  }

  scrub(frame: number): void {
    if (host.state.transport.state !== 'stopped') return this.locate(frame);
    this.frame = Math.max(0, Math.round(frame));
    void host.send('scrub', { frame: this.frame });
  }

  /** Keeps `frame` in step with the engine, for as long as the calling component lives. */
  follow(): void {
    const transport = $derived(host.state.transport);
    $effect(() => {
      this.frame = transport.frame;
    });
    $effect(() =>
      host.onFrame(({ playheadFrame }) => {
        if (untrack(() => transport.state) !== 'stopped') this.frame = playheadFrame;
      }),
    );
  }
}

export const playhead = new Playhead();
