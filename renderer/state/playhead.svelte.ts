import { untrack } from 'svelte';
import { host } from '../host/host.svelte.ts';

export const isRecording = (): boolean => ['recording', 'count-in'].includes(host.state.transport.state);

class Playhead {
  /** The frame that is being heard, or at which play will start. */
  frame = $state(0);

  /** Shows the new place at once, without waiting for the engine. */
  locate(frame: number): void {
    if (isRecording()) return host.notify({ level: 'info', text: 'Stop recording to move the playhead.' });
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
    // Apart, because the status also changes with the time left on the disk, which must not move the playhead.
    const state = $derived(host.state.transport.state);
    const frame = $derived(host.state.transport.frame);
    $effect(() => {
      void state;
      this.frame = frame;
    });
    $effect(() =>
      host.onFrame(({ playheadFrame }) => {
        if (untrack(() => state) !== 'stopped') this.frame = playheadFrame;
      }),
    );
  }
}

export const playhead = new Playhead();
