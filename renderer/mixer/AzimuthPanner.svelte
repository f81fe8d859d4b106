<!-- The direction of a strip among the speakers of what it feeds. -->
<script lang="ts">
  import { speakerDegrees } from '../../engine/dsp/azimuth.ts';
  import { NO_SPEAKERS, layoutName, standingOf } from '../../engine/dsp/speakers.ts';
  import type { Strip } from '../../engine/session/types.ts';
  import { followDrag } from '../controls/drag.ts';
  import Fader from '../controls/Fader.svelte';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import { tooltip } from '../controls/tooltip.ts';

  const { strip, speakers, mask }: { strip: Strip; speakers: number; mask: number } = $props();

  const isRing = $derived(mask === NO_SPEAKERS);
  const angles = $derived(
    isRing
      ? Array.from({ length: speakers }, (_, speaker) => speakerDegrees(speaker, speakers))
      : standingOf(mask).flatMap(({ degrees, toNext }) => (toNext > 0 ? degrees : [])),
  );

  const azimuth = new ParamControl(() => strip, 'azimuth');

  function onpointerdown(press: PointerEvent & { currentTarget: Element }): void {
    if (press.button !== 0) return;
    const { x, y, width, height } = press.currentTarget.getBoundingClientRect();
    const degreesAt = ({ clientX, clientY }: PointerEvent): number =>
      Math.round((Math.atan2(clientX - x - width / 2, y + height / 2 - clientY) * 180) / Math.PI);
    followDrag(press, {
      move: (event) => azimuth.preview(degreesAt(event)),
      end: (event) => azimuth.commit(degreesAt(event)),
      cancel: () => azimuth.cancel(),
    });
  }
</script>

<div class="panner">
  <svg
    viewBox="-18 -18 36 36"
    aria-hidden="true"
    {onpointerdown}
    use:tooltip={isRing
      ? 'Channel 1 is at the front left, and the others follow clockwise'
      : `Direction among the speakers of ${layoutName(mask)}`}
  >
    <circle class="room" r="15" />
    {#each angles as degrees (degrees)}
      <rect x="-2" y="-17.5" width="4" height="4" rx="1" transform="rotate({degrees})" />
    {/each}
    <g transform="rotate({azimuth.value})"><path d="M0 0V-9" /><circle cy="-9" r="3" /></g>
  </svg>
  <div class="bar"><Fader control={azimuth} orientation="horizontal" /></div>
</div>

<style>
  .panner {
    display: flex;
    flex-wrap: wrap;
    gap: 2px;
    justify-content: center;
    align-items: center;
  }
  svg {
    width: 36px;
    height: 36px;
    cursor: crosshair;
    touch-action: none;
  }
  .room {
    fill: var(--surface-0);
    stroke: var(--line-strong);
  }
  rect {
    fill: var(--text-muted);
  }
  g {
    fill: var(--accent);
    stroke: var(--accent);
  }
  .bar {
    min-width: 28px;
    flex: 1;
    height: 18px;
  }
</style>
