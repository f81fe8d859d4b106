<script lang="ts">
  import { choiceParam, isLive, type Param, type ParamValue } from '../../engine/effects/parameters.ts';
  import { modulatorLabel, modulatorParam } from '../../engine/session/params.ts';
  import type { Modulator, Strip } from '../../engine/session/types.ts';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import ParamField from '../effects/ParamField.svelte';
  import { setModulator } from './modulator-menus.ts';

  interface Props {
    strip: Strip;
    modulator: Modulator;
    name: string;
    spec: Param;
  }
  const { strip, modulator, name, spec }: Props = $props();

  const LENGTHS: readonly (readonly [beats: number, label: string])[] = [
    [0, 'Off'],
    ...[16, 8, 4, 2].map((notes) => [4 * notes, `${notes}/1`] as const),
    ...[1, 2, 4, 8, 16, 32].flatMap((part) => [
      [6 / part, `1/${part} dot`] as const,
      [4 / part, `1/${part}`] as const,
      [8 / 3 / part, `1/${part} trip`] as const,
    ]),
  ];

  /** A length in beats is chosen as a note value. A file may hold any other. */
  function asNoteValues(beats: number): Param {
    const others = LENGTHS.some(([length]) => length === beats) ? [] : [[beats, `${beats} beats`] as const];
    const options = [...LENGTHS, ...others].map(([value, label]) => ({ value, label }));
    return choiceParam<number>({ label: spec.label, description: spec.description, options, default: 0 });
  }

  const control = new ParamControl(
    () => strip,
    () => modulatorParam(modulator.id, name),
  );
  const value = $derived(modulator.params[name]);
</script>

<ParamField
  label="{strip.name} {modulatorLabel(strip, modulator)}: {spec.label}"
  spec={name === 'beats' ? asNoteValues(Number(value)) : spec}
  {value}
  values={modulator.params}
  live={isLive(spec) ? control : undefined}
  onchange={(changed: ParamValue) => setModulator(strip, modulator, { params: { [name]: changed } })}
/>
