<!-- The repeats of a delay against the session's beats: the left channel upwards, the right downwards. -->
<script lang="ts">
  import { delaySecondsOf } from '../../../engine/effects/delay.ts';
  import type { Sync } from '../../../engine/effects/motion-params.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import { formatValue } from '../../controls/format.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawLabel, drawRule } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import { heardTempo } from '../../state/tempo.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const SHOWN_REPEATS = 8;
  const MARGIN_PIXELS = 18;

  const bpm = $derived(heardTempo.bpm);

  function paint(surface: Surface): void {
    const { context, width, height } = surface;
    const { sync, time, feedback, pingPong } = view.modulatedValues;
    const seconds = delaySecondsOf({ sync: sync as Sync, time: Number(time) }, bpm);
    const spacing = (width - 2 * MARGIN_PIXELS) / SHOWN_REPEATS;
    const beat = (spacing * 60) / bpm / seconds;
    for (let x = MARGIN_PIXELS; x < width && beat > 4; x += beat) drawRule(surface, 'column', x);
    drawRule(surface, 'row', height / 2);
    for (let repeat = 0; repeat <= SHOWN_REPEATS; repeat++) {
      const reach = (height / 2 - MARGIN_PIXELS) * Number(feedback) ** Math.max(0, repeat - 1);
      const [up, down] = pingPong && repeat > 0 ? [repeat % 2, 1 - (repeat % 2)] : [1, 1];
      context.fillStyle = theme.colors[repeat === 0 ? 'line-strong' : 'accent'];
      context.fillRect(MARGIN_PIXELS + repeat * spacing - 1, height / 2 - up * reach, 3, (up + down) * reach);
    }
    drawLabel(surface, 'L', 4, 9);
    drawLabel(surface, 'R', 4, height - 8);
    drawLabel(surface, `every ${formatValue(seconds, 's')}`, width - 4, 9, 'right');
  }
</script>

<Plot label="Repeats of the delay" width={190} {paint} />
