<!-- Fills its parent. An armed track of audio shows its inputs. A click puts the clip light out. -->
<script lang="ts">
  import { gainToDb } from '../../engine/dsp/units.ts';
  import { channelsOf } from '../../engine/session/channels.ts';
  import { isTrack } from '../../engine/session/queries.ts';
  import type { Strip } from '../../engine/session/types.ts';
  import { host } from '../host/host.svelte.ts';
  import Canvas from './Canvas.svelte';
  import type { Surface } from './canvas.ts';
  import { levelsOf } from './levels.ts';
  import { levelPosition } from '../../engine/session/fader-law.ts';
  import { theme } from './theme.svelte.ts';

  interface Props {
    strip: Strip;
    orientation?: 'vertical' | 'horizontal';
  }
  const { strip, orientation = 'vertical' }: Props = $props();

  const ZONES = [
    { from: 0, to: levelPosition(-12), token: 'meter-low' },
    { from: levelPosition(-12), to: levelPosition(0), token: 'meter-high' },
    { from: levelPosition(0), to: 1, token: 'meter-over' },
  ] as const;
  const CLIP_LIGHT_PIXELS = 4;

  let canvas: Canvas;
  const levels = $derived(levelsOf(strip.id));
  const channelCount = $derived.by(() => {
    if (isTrack(strip) && strip.armed && !strip.instrument) return Math.max(1, strip.inputs.length);
    return host.session ? channelsOf(host.session, strip, host.lookupSource).output : 2;
  });

  $effect(() => {
    const { listeners } = levels;
    const repaint = (): void => canvas.repaint();
    listeners.add(repaint);
    return () => listeners.delete(repaint);
  });

  function paint({ context, width, height }: Surface): void {
    const { colors } = theme;
    const [length, breadth] = orientation === 'vertical' ? [height, width] : [width, height];
    if (orientation === 'vertical') context.transform(0, -1, 1, 0, 0, height);
    const pitch = (breadth + 1) / channelCount;
    for (let channel = 0; channel < channelCount; channel++) {
      const side = Math.round(channel * pitch);
      const thickness = Math.max(1, Math.round((channel + 1) * pitch) - side - 1);
      const fill = (from: number, to: number): void => {
        if (to > from) context.fillRect(from * length, side, (to - from) * length, thickness);
      };
      const [peak, rms, hold] = [levels.peak, levels.rms, levels.hold].map((level) =>
        levelPosition(gainToDb(level[channel])),
      );
      context.fillStyle = colors['surface-0'];
      fill(0, 1);
      for (const { from, to, token } of ZONES) {
        context.fillStyle = colors[token];
        context.globalAlpha = 0.5;
        fill(from, Math.min(to, peak));
        context.globalAlpha = 1;
        fill(from, Math.min(to, rms));
        if (hold > from && hold <= to) fill(hold - 1.5 / length, hold);
      }
    }
    context.fillStyle = colors['line-strong'];
    context.fillRect(Math.round(levelPosition(0) * length), 0, 1, breadth);
    context.fillStyle = colors[levels.hasClipped ? 'meter-over' : 'surface-3'];
    context.fillRect(length - CLIP_LIGHT_PIXELS, 0, CLIP_LIGHT_PIXELS, breadth);
  }
</script>

<div aria-hidden="true" onclick={() => levels.reset()}><Canvas bind:this={canvas} {paint} /></div>

<style>
  div {
    position: relative;
    width: 100%;
    height: 100%;
  }
</style>
