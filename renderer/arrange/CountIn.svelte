<!-- Counts the beats before a take, large enough to read from the microphone. -->
<script lang="ts">
  import { beatsPerBarAt, framesPerBeat } from '../../engine/session/time.ts';
  import type { Session } from '../../engine/session/types.ts';
  import { host } from '../host/host.svelte.ts';

  const { session }: { session: Session } = $props();

  // About half of the round trip lies between the engine's click and the player's ear.
  const heardAtMs =
    performance.now() +
    (500 * host.state.device.roundTripFrames) / (host.session ?? host.state.device).sampleRate;
  let elapsedMs = $state(0);

  const startFrame = host.state.transport.frame;
  const beatsPerBar = $derived(beatsPerBarAt(session, startFrame));
  const bars = $derived(Math.max(1, session.metronome.countInBars));
  const beatMs = $derived((1000 * framesPerBeat(session, startFrame)) / session.sampleRate);
  const beat = $derived(Math.min(bars * beatsPerBar - 1, Math.floor(elapsedMs / beatMs)));
  const barsLeft = $derived(bars - Math.floor(beat / beatsPerBar));

  $effect(() => {
    let request = requestAnimationFrame(function tick(nowMs) {
      elapsedMs = Math.max(0, nowMs - heardAtMs);
      request = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(request);
  });
</script>

<div role="timer" aria-label="Count-in">
  <strong>{(beat % beatsPerBar) + 1}</strong>
  {barsLeft === 1 ? 'Recording after this bar' : `Recording in ${barsLeft} bars`}
</div>

<style>
  div {
    position: absolute;
    top: 50%;
    left: 50%;
    display: grid;
    justify-items: center;
    width: 180px;
    padding: var(--space-2) 0 var(--space-3);
    border: 2px solid var(--record);
    border-radius: var(--radius-large);
    background: var(--surface-2);
    box-shadow: var(--shadow);
    pointer-events: none;
    translate: -50% -50%;
  }
  strong {
    color: var(--record);
    font-size: 72px;
    line-height: 1.1;
  }
</style>
