<!-- `--knob-size` sets its diameter. -->
<script lang="ts">
  import type { Control } from './control.ts';
  import Slider from './Slider.svelte';

  interface Props {
    control: Control;
    /** Shown above, with the value below. Without it the knob stands alone. */
    caption?: string;
  }
  const { control, caption }: Props = $props();

  const SWEEP_RADIANS = 1.5 * Math.PI;
  const TRAVEL_PIXELS = 200;

  let slider: Slider;
  const position = $derived(control.scale.toPosition(control.value));
  const reach = $derived(control.modulatedRange?.map((end) => control.scale.toPosition(end)));
  const moving = $derived(control.scale.toPosition(control.modulatedValue ?? control.value));

  function pointAt(at: number, radius: number): string {
    const angle = (at - 0.5) * SWEEP_RADIANS;
    return `${(radius * Math.sin(angle)).toFixed(2)} ${(-radius * Math.cos(angle)).toFixed(2)}`;
  }

  function arc(from: number, to: number, radius = 14): string {
    const isLong = Math.abs(to - from) * SWEEP_RADIANS > Math.PI;
    return `M${pointAt(from, radius)}A${radius} ${radius} 0 ${Number(isLong)} ${Number(to > from)} ${pointAt(to, radius)}`;
  }
</script>

<div class="knob">
  {#if caption}<span class="caption" aria-hidden="true">{caption}</span>{/if}
  <div class="dial">
    <Slider bind:this={slider} {control} axis="y" travelPixels={TRAVEL_PIXELS}>
      <svg viewBox="-16 -16 32 32" aria-hidden="true">
        <circle r="10" />
        <path class="track" d={arc(0, 1)} />
        <path class="fill" d={arc(control.scale.origin, position)} />
        {#if control.variedRange}
          {@const { min, max } = control.variedRange}
          <path
            class="varied"
            data-varied
            d={arc(control.scale.toPosition(min), control.scale.toPosition(max), 6.5)}
          />
        {/if}
        {#if reach}
          <path class="reach" d={arc(reach[0], reach[1], 10.5)} />
          <path class="moving" data-moving d="M{pointAt(moving, 14)}h0" />
        {/if}
        <path class="pointer" d="M{pointAt(position, 4)}L{pointAt(position, 9)}" />
      </svg>
    </Slider>
  </div>
  {#if caption}
    <span class="value" aria-hidden="true" onclick={() => slider.type(null)}>
      {control.scale.format(control.value)}
    </span>
  {/if}
</div>

<style>
  .knob {
    position: relative;
    display: flex;
    flex: none;
    flex-direction: column;
    align-items: center;
    font-size: var(--text-small);
    line-height: 14px;
    white-space: nowrap;
  }
  .dial {
    width: var(--knob-size, 34px);
    height: var(--knob-size, 34px);
  }
  .caption {
    color: var(--text-muted);
  }
  .value {
    margin-top: -2px;
    font-variant-numeric: tabular-nums;
    cursor: text;
  }
  svg {
    display: block;
    overflow: visible;
    fill: none;
    stroke-linecap: round;
    stroke-width: 2.5;
  }
  circle {
    fill: var(--surface-3);
  }
  svg:hover circle {
    fill: var(--surface-4);
  }
  .track {
    stroke: var(--surface-4);
  }
  .fill {
    stroke: var(--fill, var(--accent));
  }
  .varied {
    stroke: var(--solo);
    stroke-linecap: butt;
    stroke-width: 6;
    opacity: 0.55;
  }
  .reach {
    stroke: var(--modulation);
    stroke-width: 2;
  }
  .moving {
    stroke: var(--modulation);
    stroke-width: 5.5;
  }
  .pointer {
    stroke: var(--text);
    stroke-width: 2;
  }
</style>
