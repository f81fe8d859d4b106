<script lang="ts">
  import { hasCycles } from '../../engine/modulators/definition.ts';
  import { modulatorDefinition } from '../../engine/modulators/registry.ts';
  import { modulatorLabel } from '../../engine/session/params.ts';
  import type { Modulator, Strip } from '../../engine/session/types.ts';
  import LevelDisplay from './LevelDisplay.svelte';
  import ShapeDisplay from './ShapeDisplay.svelte';

  const { strip, modulator }: { strip: Strip; modulator: Modulator } = $props();

  const Display = $derived(hasCycles(modulatorDefinition(modulator.type)) ? ShapeDisplay : LevelDisplay);
</script>

<Display {strip} {modulator} label="Output of {modulatorLabel(strip, modulator)}" />
