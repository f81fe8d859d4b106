<!-- The throat, mouth and nose as tubes to drag, beside their response. The knobs do the same from the keyboard. -->
<script lang="ts">
  import { clamp } from '../../../engine/dsp/units.ts';
  import { APERTURE_RADIUS } from '../../../engine/dsp/voice/tube.ts';
  import { LONGEST_TRACT_CM } from '../../../engine/dsp/voice/vocal-tract.ts';
  import { REGION_OF_SECTION, TRACT_SECTIONS, vowelRadii } from '../../../engine/dsp/voice/vowels.ts';
  import type { NumberParam } from '../../../engine/effects/parameters.ts';
  import { RADIUS_NAMES, tractShapeOf, type TractValues } from '../../../engine/effects/tract-params.ts';
  import { VOICE_DISPLAY as AT } from '../../../engine/effects/voice.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import { followDrag } from '../../controls/drag.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawLabel } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import { tooltip } from '../../controls/tooltip.ts';
  import { host } from '../../host/host.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import ResponseDisplay from './ResponseDisplay.svelte';

  const { view }: { view: EffectView } = $props();

  // Places are fractions of the plot's width and height.
  const LONGEST = 0.9;
  const MIDDLE = 0.56;
  const HEIGHT_PER_CM = 0.32 / APERTURE_RADIUS;
  const NOSE_TOP = 0.08;
  /** A press above this takes the nose, and a drag of this far opens it fully. */
  const NOSE_REACH = 0.2;
  const NOSE_LEAVES_AT = 0.4;

  const values = $derived(view.values as TractValues);
  const shape = $derived(tractShapeOf(values));
  // The root keeps a short tract readable while its length still shows.
  const length = $derived(LONGEST * Math.sqrt(shape.lengthCm / LONGEST_TRACT_CM));
  const left = $derived((1 - length) / 2);

  let plot: Plot;
  /** The radii as modulators have moved them. */
  let heardRadii: Float32Array = new Float32Array(0);

  // A stopped engine sends no figures, and the last ones would linger beside a shape that has been changed.
  $effect(() => {
    void view.slot.params;
    heardRadii = new Float32Array(0);
    plot.repaint();
  });
  $effect(() =>
    view.onFigures((figures) => {
      // An instrument's figures are its keys.
      if (view.definition.family === 'Instrument') return;
      heardRadii = figures.subarray(AT.radii, AT.radii + AT.radiusCount);
      plot.repaint();
    }),
  );

  function paint(surface: Surface): void {
    const { context, width, height } = surface;
    const { radii, velumCm, frication } = shape;
    const xAt = (place: number): number => width * (left + place * length);
    const yAt = (radiusCm: number): number => height * (MIDDLE - radiusCm * HEIGHT_PER_CM);
    const boxOf = (radiusCm: number, section: number): [number, number, number, number] => [
      xAt(section / TRACT_SECTIONS),
      yAt(radiusCm),
      (width * length) / TRACT_SECTIONS - 1,
      Math.max(1, yAt(-radiusCm) - yAt(radiusCm)),
    ];

    context.beginPath();
    context.moveTo(xAt(NOSE_LEAVES_AT), yAt(Math.min(radii[3], radii[4])));
    context.quadraticCurveTo(xAt(NOSE_LEAVES_AT), NOSE_TOP * height, xAt(0.8), NOSE_TOP * height);
    context.lineWidth = Math.max(1, yAt(0) - yAt(velumCm));
    context.strokeStyle = theme.colors['line-strong'];
    context.stroke();

    context.fillStyle = theme.colors.accent;
    radii.forEach((radius, section) => context.fillRect(...boxOf(radius, section)));
    context.lineWidth = 1;
    context.strokeStyle = theme.colors.text;
    heardRadii.forEach((radius, section) => {
      if (Math.abs(radius - radii[section]) > 0.02) context.strokeRect(...boxOf(radius, section));
    });
    if (frication.level > 0) {
      const place = (0.5 + frication.place * (TRACT_SECTIONS - 1)) / TRACT_SECTIONS;
      context.fillStyle = theme.colors.mute;
      context.beginPath();
      context.arc(xAt(place), yAt(0), 2 + 4 * frication.level, 0, 2 * Math.PI);
      context.fill();
    }
    drawLabel(surface, 'nose', xAt(0.8) + 4, NOSE_TOP * height);
    drawLabel(surface, 'glottis', xAt(0), height - 8);
    drawLabel(surface, 'lips', xAt(1), height - 8, 'right');
  }

  /** The change that puts a wall of the tube under the pointer. */
  function wallAt(x: number, y: number): Record<string, number> {
    const section = clamp(Math.floor((TRACT_SECTIONS * (x - left)) / length), 0, TRACT_SECTIONS - 1);
    const name = RADIUS_NAMES[REGION_OF_SECTION[section]];
    const { min, max } = view.definition.params[name] as NumberParam;
    const radiusCm = Math.min(Math.abs(y - MIDDLE) / HEIGHT_PER_CM, APERTURE_RADIUS);
    return { [name]: clamp(radiusCm - vowelRadii(values.vowel, values.morph)[section], min, max) };
  }

  function onpointerdown(press: PointerEvent & { currentTarget: HTMLElement }): void {
    if (press.button !== 0) return;
    const box = press.currentTarget.getBoundingClientRect();
    const placeOf = ({ clientX, clientY }: PointerEvent): [number, number] => [
      (clientX - box.left) / box.width,
      (clientY - box.top) / box.height,
    ];
    const [[, firstY], { nasal }] = [placeOf(press), values];
    const changes: Record<string, number> = {};
    const move = (event: PointerEvent): void => {
      const [x, y] = placeOf(event);
      const moved =
        firstY < NOSE_REACH ? { nasal: clamp(nasal + (firstY - y) / NOSE_REACH, 0, 1) } : wallAt(x, y);
      for (const [name, value] of Object.entries(moved)) changes[name] = Number(value.toFixed(2));
      host.preview(view.editOf(changes));
    };
    followDrag(press, {
      move,
      end: () => void host.edit(view.editOf(changes)),
      cancel: () => host.cancelPreview(),
    });
  }

  function restoreVowel(): void {
    const moved = RADIUS_NAMES.filter((name) => values[name] !== 0);
    if (moved.length > 0) void host.edit(view.editOf(Object.fromEntries(moved.map((name) => [name, 0]))));
  }
</script>

<Plot bind:this={plot} label="Shape of the vocal tract" width={190} {paint}>
  <div
    aria-hidden="true"
    data-tract
    use:tooltip={'Draw the walls of the tube, or drag the nose up to open it. Double-click for the plain vowel.'}
    {onpointerdown}
    ondblclick={restoreVowel}
  ></div>
</Plot>
{#if view.definition.responseDb}<ResponseDisplay {view} />{/if}

<style>
  div {
    position: absolute;
    inset: 0;
    cursor: ns-resize;
    touch-action: none;
  }
</style>
