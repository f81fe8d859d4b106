<script lang="ts">
  import Select from '../controls/Select.svelte';
  import { host } from '../host/host.svelte.ts';
  import Field from './Field.svelte';

  interface Props {
    /** Undefined for new tracks. */
    track: string | undefined;
    newLabel: string;
    hint?: string;
  }
  let { track = $bindable(), newLabel, hint }: Props = $props();

  const tracks = $derived(host.session?.tracks.map(({ id, name }) => ({ value: id, label: name })) ?? []);
</script>

<Field label="Onto" {hint}>
  <Select
    label="Onto"
    value={track}
    options={[{ value: undefined, label: newLabel }, ...tracks]}
    onchange={(id) => (track = id)}
  />
</Field>
