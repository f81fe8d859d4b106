<script lang="ts">
  import Trash2 from '@lucide/svelte/icons/trash-2';
  import { findParam } from '../../../engine/session/params.ts';
  import { findFader } from '../../../engine/session/queries.ts';
  import type { ParamRef } from '../../../engine/session/types.ts';
  import type { Settings } from '../../../main/host/api.ts';
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import IconButton from '../../controls/IconButton.svelte';
  import Select from '../../controls/Select.svelte';
  import { host } from '../../host/host.svelte.ts';
  import { askText } from '../dialogs.svelte.ts';
  import Field from '../Field.svelte';
  import ItemRow from '../ItemRow.svelte';
  import Message from '../Message.svelte';
  import Section from '../Section.svelte';

  type Side = 'input' | 'output';
  const SIDES = [
    ['input', 'Input'],
    ['output', 'Output'],
  ] as const;

  const { midi: ports, settings } = $derived(host.state);

  function change(changes: Partial<Settings['midi']>): void {
    void host.send('changeSettings', { midi: { ...settings.midi, ...changes } });
  }

  function choicesFor(side: Side): { value: string | null; label: string }[] {
    const names = new Set([null, ...ports[`${side}s`], settings.midi[side]]);
    return [...names].map((value) => ({ value, label: value ?? 'None' }));
  }

  async function askPath(side: Side): Promise<void> {
    const path = await askText({ title: 'A device file or a named pipe', label: 'Path', action: 'Use' });
    if (path) change({ [side]: path });
  }

  function describe({ strip, param }: ParamRef): string {
    const fader = host.session && findFader(host.session, strip);
    return `${fader?.name ?? strip}: ${(host.session && fader && findParam(host.session, fader, param)?.label) ?? param}`;
  }
</script>

<Section title="Ports">
  {#each SIDES as [side, label] (side)}
    <Field {label}>
      <Select
        label="MIDI {side}"
        value={settings.midi[side]}
        options={choicesFor(side)}
        onchange={(port) => change({ [side]: port })}
      />
      <Button aria-label="Raw port for the {side}" onclick={() => askPath(side)}>Raw port…</Button>
    </Field>
  {/each}
  <Field label="Time code">
    <Checkbox
      label="Send MIDI time code"
      checked={settings.midi.sendTimecode}
      disabled={settings.midi.output === null}
      onchange={(sendTimecode) => change({ sendTimecode })}
    />
  </Field>
  {#if ports.problem}<Message tone="warning" text={ports.problem} />{/if}
</Section>
<Section title="Without any setting up">
  <Field label="Volume">
    <p>
      Controller 7 on channels 1 to 16 moves the first 16 tracks, and is sent back for motor faders. Master
      volume goes by system exclusive.
    </p>
  </Field>
  <Field label="Transport"><p>MIDI machine control starts, stops, records and locates.</p></Field>
</Section>
<Section title="Controllers in this session">
  <p class="muted">To bind a controller, right-click any knob or fader and choose MIDI learn.</p>
  <ul>
    {#each host.session?.midi ?? [] as binding (binding)}
      {@const { strip, param, controller, channel } = binding}
      <ItemRow name={describe(binding)} detail="Controller {controller} on channel {channel}">
        <IconButton
          icon={Trash2}
          label="Forget {describe(binding)}"
          onclick={() => host.edit({ type: 'unbindMidi', strip, param })}
        />
      </ItemRow>
    {/each}
  </ul>
</Section>

<style>
  p:not(.muted) {
    padding-top: 3px;
  }
</style>
