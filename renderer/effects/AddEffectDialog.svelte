<script lang="ts">
  import { Command } from 'bits-ui';
  import { INSERTS } from '../../engine/effects/registry.ts';
  import type { ChainPlace } from '../../engine/session/chains.ts';
  import type { NewEffect, NewModulator } from '../../engine/session/edits/types.ts';
  import { presetKindOf } from '../../engine/session/saved-chains.ts';
  import type { Strip } from '../../engine/session/types.ts';
  import Dialog from '../controls/Dialog.svelte';
  import { host } from '../host/host.svelte.ts';
  import { pluginChoices } from '../plugins/choices.ts';
  import { addEffects, effectLabel } from './effect-actions.ts';
  import { factoryPresets } from './presets.ts';

  const { strips, place, close }: { strips: readonly Strip[]; place: ChainPlace; close: () => void } =
    $props();

  const [strip] = $derived(strips);

  interface Entry {
    group: string;
    label: string;
    detail: string;
    keywords?: string;
    effects: readonly NewEffect[];
    modulators?: readonly NewModulator[];
  }

  const presetEntry = (label: string, effect: NewEffect): Entry => {
    return { group: 'Presets', label, detail: effectLabel(effect), effects: [effect] };
  };
  const effects = $derived(
    INSERTS.map(({ type, family, label, description, keywords }): Entry => {
      const [{ params }] = factoryPresets(strip, type);
      return { group: family, label, detail: description, keywords, effects: [{ type, params }] };
    }),
  );
  const plugins = $derived(
    pluginChoices('effects').map(({ label, detail, effect }): Entry => ({
      group: 'Plug-ins',
      label,
      detail,
      effects: [effect],
    })),
  );
  /** Instruments keep their presets in the same list. */
  const isInsert = (saved: NewEffect): boolean =>
    [...effects, ...plugins].some(({ effects: [effect] }) => presetKindOf(effect) === presetKindOf(saved));
  const presets = $derived([
    ...host.state.settings.effectPresets
      .filter(({ effect }) => isInsert(effect))
      .map(({ name, effect, modulators }) => ({
        ...presetEntry(name, effect),
        modulators,
      })),
    ...INSERTS.flatMap(({ type }) =>
      factoryPresets(strip, type)
        .slice(1)
        .map(({ name, ...settings }) => presetEntry(name, { type, ...settings })),
    ),
  ]);
  const chains = host.state.settings.chains.map(({ name, effects, modulators }): Entry => {
    return {
      group: 'Saved chains',
      label: name,
      detail: effects.map(effectLabel).join(', '),
      effects,
      modulators,
    };
  });

  let search = $state('');

  /** Lower is better, and -1 is no match. */
  function rank({ label, group, detail, keywords = '', effects }: Entry, words: string[]): number {
    const places = [label, `${label} ${effects[0]?.type} ${keywords}`, `${label} ${group} ${detail}`];
    const typed = words.join(' ');
    // Half of a preset's name gives way to a whole keyword: "echo" means the delay, not "Echoes on the top".
    if (label.toLowerCase().startsWith(typed))
      return Number(group === 'Presets' && label.length > typed.length);
    if (` ${keywords} `.includes(` ${typed} `)) return 1;
    const place = places.findIndex((text) => words.every((word) => text.toLowerCase().includes(word)));
    return place < 0 ? -1 : place + 2;
  }

  const underOneHeading = (entry: Entry): Entry =>
    effects.includes(entry) ? { ...entry, group: 'Effects' } : entry;

  const groups = $derived.by(() => {
    const words = search.toLowerCase().split(/\s+/).filter(Boolean);
    const best = (entries: Entry[]): Entry[] =>
      entries
        .filter((entry) => rank(entry, words) >= 0)
        .sort((one, other) => rank(one, words) - rank(other, words));
    // The kind with the best match comes first, so that a preset's own name beats an effect's keyword.
    const matches = [best(effects), best(plugins), best(chains), best(presets)]
      .filter((entries) => entries.length > 0)
      .sort(([one], [other]) => rank(one, words) - rank(other, words));
    const found =
      words.length === 0 ? [...chains, ...effects, ...plugins] : matches.flat().map(underOneHeading);
    const names = found.map(({ group }) => group).filter((name, at, all) => all.indexOf(name) === at);
    return names.map((name) => ({ name, entries: found.filter(({ group }) => group === name) }));
  });

  function add({ label, effects, modulators }: Entry): void {
    void addEffects(strips, label, effects, place, modulators);
    close();
  }
</script>

<Dialog
  title="Add an effect to {strips.length > 1 ? `${strips.length} tracks` : strip.name}"
  width={780}
  onclose={close}
>
  <div class="chooser">
    <Command.Root label="Search effects" shouldFilter={false} loop>
      <Command.Input
        placeholder="Search effects, plug-ins, presets and chains"
        aria-controls="effect-list"
        bind:value={search}
      />
      <Command.List id="effect-list" aria-label="Effects" tabindex={0}>
        {#each groups as { name, entries } (name)}
          <Command.Group value={name}>
            <Command.GroupHeading>{name}</Command.GroupHeading>
            <Command.GroupItems>
              {#each entries as entry, at (`${search}:${at}`)}
                <Command.Item class="menu-item" value="{name}:{at}:{entry.label}" onSelect={() => add(entry)}>
                  <span class="label truncate" class:wide={name === 'Plug-ins'}>{entry.label}</span>
                  <span class="muted truncate">{entry.detail}</span>
                </Command.Item>
              {/each}
            </Command.GroupItems>
          </Command.Group>
        {/each}
      </Command.List>
    </Command.Root>
    {#if groups.length === 0}<p class="muted" role="status">Nothing matches “{search}”.</p>{/if}
    {#if host.state.pluginScan.progress !== null}
      <div class="scan muted">Looking for plug-ins: {Math.round(100 * host.state.pluginScan.progress)}%</div>
    {/if}
  </div>
</Dialog>

<style>
  .chooser {
    position: relative;
  }
  .chooser :global(input) {
    width: 100%;
    height: 30px;
    padding: 0 var(--space-2);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface-0);
  }
  .chooser :global([data-command-list]) {
    height: min(480px, 100vh - 200px);
    overflow-y: auto;
  }
  .chooser :global([data-command-group-heading]) {
    padding: var(--space-2) var(--space-2) 2px;
    color: var(--accent);
    font-size: var(--text-small);
    font-weight: 600;
  }
  .label {
    flex: 0 0 128px;
  }
  .wide {
    flex-basis: 340px;
  }
  .scan {
    margin-top: var(--space-1);
    font-size: var(--text-small);
  }
  p {
    position: absolute;
    inset: 64px 0 auto;
    text-align: center;
  }
</style>
