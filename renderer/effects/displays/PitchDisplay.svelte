<!-- The last seconds of the sung and the corrected pitch, over the notes of the scale. -->
<script lang="ts">
  import { NOTE_NAMES, TUNE_DISPLAY, notesOf } from '../../../engine/effects/tune.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawLabel } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const POINTS = 240;
  const SHOWN_KEYS = 10;
  /** A line is broken where the pitch leaps further than this between two points. */
  const LEAP_KEYS = 4;

  const [sung, corrected]: number[][] = [[], []];
  const notes = $derived(notesOf(String(view.values.key), String(view.values.scale)));
  let middleKey = 60;
  let plot: Plot;

  $effect(() =>
    view.onFigures((figures) => {
      const key = figures[TUNE_DISPLAY.sungKey];
      // In silence the last phrase stays to be looked at.
      if (key === 0 && sung.slice(-20).every((earlier) => earlier === 0)) return;
      const isFirst = sung.every((earlier) => earlier === 0);
      if (sung.push(key) > POINTS) sung.shift();
      if (corrected.push(figures[TUNE_DISPLAY.correctedKey]) > POINTS) corrected.shift();
      if (key > 0 && Math.abs(key - middleKey) > SHOWN_KEYS / 4)
        middleKey += (key - middleKey) * (isFirst ? 1 : 0.08);
      plot.repaint();
    }),
  );

  function paint(surface: Surface): void {
    const { context, width, height } = surface;
    const { colors } = theme;
    const yOf = (key: number): number => height * (0.5 - (key - middleKey) / SHOWN_KEYS);
    for (let key = Math.ceil(middleKey - SHOWN_KEYS / 2); key < middleKey + SHOWN_KEYS / 2; key++) {
      if (!notes.includes(key % 12)) continue;
      context.fillStyle = colors.line;
      context.fillRect(26, Math.round(yOf(key)), width, 1);
      drawLabel(
        surface,
        `${NOTE_NAMES[key % 12].replace('#', '♯')}${Math.floor(key / 12) - 1}`,
        3,
        yOf(key),
        'left',
      );
    }
    for (const [keys, color] of [
      [sung, colors['text-muted']],
      [corrected, colors.accent],
    ] as const) {
      context.beginPath();
      for (const [index, key] of keys.entries()) {
        const x = width - ((keys.length - index) * (width - 26)) / POINTS;
        if (key > 0 && Math.abs(key - keys[index - 1]) < LEAP_KEYS) context.lineTo(x, yOf(key));
        else context.moveTo(x, yOf(key));
      }
      context.strokeStyle = color;
      context.lineWidth = 1.5;
      context.stroke();
    }
    drawLabel(surface, 'sung', width - 38, 9, 'right');
    drawLabel(surface, 'tuned', width - 4, 9, 'right', colors.accent);
  }
</script>

<Plot bind:this={plot} label="Sung and corrected pitch" width={280} {paint} />
