<!-- Picks a SoundFont, and one of its sounds by name. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { DRUM_BANK, type PresetName } from '../../engine/instruments/soundfont/presets.ts';
  import { presetSource, programsOf } from '../../engine/session/instrument-sources.ts';
  import { sourceKey } from '../../engine/session/sources.ts';
  import type { Track } from '../../engine/session/types.ts';
  import { attempt } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import Select from '../controls/Select.svelte';
  import { baseName } from '../dialogs/paths.ts';
  import type { EffectView } from '../effects/effect-view.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { changeInstrument } from './actions.ts';
  import { chooseFont } from './files.ts';

  const { view }: { view: EffectView } = $props();

  const FAMILIES = [
    ...[
      'Pianos',
      'Tuned percussion',
      'Organs',
      'Guitars',
      'Basses',
      'Strings',
      'Ensembles',
      'Brass',
      'Reeds',
    ],
    ...['Pipes', 'Synth leads', 'Synth pads', 'Synth effects', 'World', 'Percussion', 'Sound effects'],
  ];

  const track = $derived(view.strip as Track);
  const file = $derived(String(view.slot.params.file));
  const fontName = $derived(baseName(file) || 'General MIDI');
  const status = $derived(host.state.sources[sourceKey(presetSource(view.slot))]);
  const numberOf = ({ bank, program }: Omit<PresetName, 'name'>): number => 128 * bank + program;
  const { bank, program, drums } = $derived(view.slot.params);
  const chosen = $derived(numberOf({ bank: drums ? DRUM_BANK : Number(bank), program: Number(program) }));

  /** Any preset of the font that is ready knows them all, so the list stays while the next one loads. */
  const presets = $derived(
    Object.values(host.state.sources).flatMap((other) =>
      other.state === 'ready' && other.file === file && other.presets ? [other.presets] : [],
    )[0] ?? [],
  );

  function groupOf({ bank, program }: PresetName): string {
    if (bank === DRUM_BANK) return 'Drum kits';
    return bank === 0 && file === '' ? FAMILIES[program >> 3] : `Bank ${bank}`;
  }

  const options = $derived(
    presets
      .filter(({ bank, program }) => bank <= DRUM_BANK && program < 128)
      .map((preset) => ({
        value: numberOf(preset),
        label: `${preset.program} ${preset.name}`,
        group: groupOf(preset),
      }))
      .sort((first, second) => first.value - second.value)
      .filter(({ value }, index, all) => value !== all[index - 1]?.value),
  );

  const remark = $derived.by(() => {
    if (status?.state !== 'ready') return status && 'problem' in status ? status.problem : 'Loading…';
    const changes = programsOf(track).slice(1).join(', ');
    return status.warnings?.[0] ?? (changes ? `Its clips change to program ${changes}.` : '');
  });

  function choose(number: number): Promise<boolean> {
    const drums = number >> 7 === DRUM_BANK;
    return changeInstrument(track.id, {
      params: { drums, bank: drums ? 0 : number >> 7, program: number & 127 },
    });
  }
</script>

<div class="chooser">
  <span class="muted">Font</span>
  <div class="font">
    <Button
      aria-label="{track.name} font: {fontName}"
      tip="Choose an SF2 or SF3 file, or drop one here"
      onclick={() => attempt(() => chooseFont(track))}
    >
      <span class="truncate">{fontName}</span>
    </Button>
    {#if file}
      <IconButton
        icon={X}
        label="Use the General MIDI font"
        size={20}
        onclick={() => changeInstrument(track.id, { params: { file: '' } })}
      />
    {/if}
  </div>
  <span class="muted">Sound</span>
  <Select
    label="{track.name} sound"
    value={chosen}
    {options}
    placeholder="Program {program}"
    onchange={choose}
  />
  <p class="muted" role="status">{remark}</p>
</div>

<style>
  .chooser {
    display: grid;
    flex: 1;
    grid-template-columns: auto minmax(0, 1fr);
    gap: var(--space-2);
    align-content: center;
    align-items: center;
    width: 320px;
    padding: 0 var(--space-2);
  }
  .font {
    display: flex;
    align-items: center;
  }
  .font > :global(:first-child) {
    flex: 1;
    min-width: 0;
  }
  p {
    grid-column: span 2;
    min-height: 2lh;
    margin: 0;
  }
</style>
