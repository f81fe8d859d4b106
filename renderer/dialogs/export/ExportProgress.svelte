<script lang="ts">
  const { progress }: { progress: number } = $props();
</script>

<progress aria-label="Export" value={progress}></progress>
<span class="muted">{Math.round(100 * progress)}%</span>

<style>
  progress {
    flex: 1;
    height: 6px;
    overflow: hidden;
    border-radius: 3px;
    appearance: none;
  }
  progress::-webkit-progress-bar {
    background: var(--surface-0);
  }
  progress::-webkit-progress-value {
    background: var(--accent);
  }
</style>
