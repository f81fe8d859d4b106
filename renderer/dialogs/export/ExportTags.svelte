<script lang="ts">
  import type { Session } from '../../../engine/session/types.ts';
  import TextField from '../../controls/TextField.svelte';
  import { TAG_LABELS } from './export-form.ts';
  import { host } from '../../host/host.svelte.ts';
  import Field from '../Field.svelte';

  const { tags }: Pick<Session, 'tags'> = $props();

  function setTag(tag: string, text: string): void {
    const kept = Object.entries({ ...tags, [tag]: text.trim() }).filter(([, value]) => value !== '');
    void host.edit({ type: 'setTags', tags: Object.fromEntries(kept) });
  }
</script>

<div>
  {#each Object.entries(TAG_LABELS) as [tag, label] (tag)}
    <Field {label}>
      <TextField
        {label}
        value={tags[tag] ?? ''}
        onchange={({ currentTarget }) => setTag(tag, currentTarget.value)}
      />
    </Field>
  {/each}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 6px var(--space-3);
  }
</style>
