<!-- One step of a sequence. It is a control like any other, so it can be automated, learnt and modulated. -->
<script lang="ts">
  import { stepParam } from '../../engine/modulators/steps.ts';
  import { modulatorParam } from '../../engine/session/params.ts';
  import type { Modulator, Strip } from '../../engine/session/types.ts';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import Slider from '../controls/Slider.svelte';
  import { readingOf } from './readings.svelte.ts';

  const { strip, modulator, index }: { strip: Strip; modulator: Modulator; index: number } = $props();

  const control = new ParamControl(
    () => strip,
    () => modulatorParam(modulator.id, stepParam(index)),
  );
  const isPlaying = $derived(
    Math.floor(readingOf(strip.id, modulator.id)?.cycles ?? NaN) % Number(modulator.params.length) === index,
  );
</script>

<div class="step">
  <Slider {control} axis="y">
    <div
      class="level"
      class:playing={isPlaying}
      style:height="{100 * (control.modulatedValue ?? control.value)}%"
    ></div>
  </Slider>
</div>

<style>
  .step {
    position: relative;
    flex: 1;
    border-radius: 2px;
    background: var(--surface-0);
  }
  .level {
    position: absolute;
    inset: auto 0 0;
    min-height: 2px;
    border-top: 2px solid var(--fill, var(--modulation));
    background: color-mix(in srgb, var(--modulation) 25%, transparent);
  }
  .playing {
    background: color-mix(in srgb, var(--modulation) 65%, transparent);
  }
</style>
