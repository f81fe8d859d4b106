<!-- The cut as it moves over the spectrum, beside its depth over time. -->
<script lang="ts">
  import type { EffectView } from '../effect-view.svelte.ts';
  import ReductionDisplay from './ReductionDisplay.svelte';
  import ResponseDisplay from './ResponseDisplay.svelte';

  const { view }: { view: EffectView } = $props();
</script>

<ResponseDisplay {view} />
<ReductionDisplay {view} />
