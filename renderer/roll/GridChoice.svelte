<script lang="ts">
  import Select from '../controls/Select.svelte';
  import { GRID_NAMES } from './grid.ts';
  import { rollSettings } from './settings.ts';

  const { compact }: { compact?: boolean } = $props();
</script>

<Select
  label="Grid for notes"
  tip="The grid, and the length of a new note"
  {compact}
  value={rollSettings.grid.value}
  options={GRID_NAMES.map((name) => ({ value: name, label: name }))}
  onchange={(name) => (rollSettings.grid.value = name)}
/>
