<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';

  const { tone, text }: { tone: 'good' | 'warning' | 'danger'; text: string } = $props();
</script>

<div role={tone === 'danger' ? 'alert' : 'status'} style:--tone="var(--{tone === 'good' ? 'play' : tone})">
  {#if tone === 'good'}<CircleCheck size={15} />{:else}<TriangleAlert size={15} />{/if}
  <p>{text}</p>
</div>

<style>
  div {
    display: flex;
    gap: var(--space-2);
    padding: 6px var(--space-2);
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--tone) 12%, transparent);
    white-space: pre-line;
    user-select: text;
  }
  div > :global(svg) {
    margin-top: 1px;
    color: var(--tone);
  }
</style>
