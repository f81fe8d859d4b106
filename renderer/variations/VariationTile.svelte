<!-- One variation, with a bar for where each of its values lies within its range. -->
<script lang="ts">
  import Star from '@lucide/svelte/icons/star';
  import { areEqual } from '../../engine/session/diff.ts';
  import { TRACK_COLORS } from '../../engine/session/queries.ts';
  import type { Session, Strip, Variation } from '../../engine/session/types.ts';
  import { placeIn, type Varied } from '../../engine/session/variations.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { scaleOf } from '../controls/scales.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import { workbench } from './workbench.svelte.ts';

  interface Props {
    session: Session;
    strip: Strip;
    variation: Variation;
    varied: readonly Varied[];
  }
  const { session, strip, variation, varied }: Props = $props();

  const name = $derived(`Variation ${variation.seed}`);
  const isKept = $derived(strip.variations.some((other) => areEqual(other, variation)));
  const own = $derived(varied.filter(({ param }) => Object.hasOwn(variation.values, param)));
  const values = $derived(
    own.map(({ label, spec, param }) => `${label} ${scaleOf(spec).format(variation.values[param])}`),
  );

  const keep = (): Promise<void> => workbench.keep(strip, variation, !isKept);
  const menu = () => [
    { label: 'Use', run: () => workbench.use(session, strip, variation) },
    { label: 'Keep', checked: isKept, run: keep },
    { label: 'Breed from this', run: () => workbench.deal([variation]) },
  ];
</script>

<div class="tile">
  <button
    type="button"
    class="play"
    aria-label={name}
    aria-pressed={workbench.isAuditioning(variation)}
    use:tooltip={`Click to hear it. ${values.join('; ')}`}
    onclick={() => workbench.audition(session, strip, variation)}
    oncontextmenu={(event) => showContextMenu(event, menu())}
  >
    <span class="seed">{variation.seed}</span>
    <span class="bars">
      {#each own as range (range.param)}
        <span
          style:height="{8 + 92 * placeIn(range, variation.values[range.param])}%"
          style:background={TRACK_COLORS[varied.indexOf(range) % TRACK_COLORS.length]}
        ></span>
      {/each}
    </span>
  </button>
  <span class="keep">
    <IconButton
      icon={Star}
      label="Keep {name}"
      tip="Keep"
      tone="solo"
      pressed={isKept}
      size={18}
      onclick={keep}
    />
  </span>
</div>

<style>
  .tile {
    position: relative;
    min-height: 34px;
  }
  .play {
    position: absolute;
    inset: 0;
    padding: 0;
    border: 1px solid transparent;
    border-radius: var(--radius);
    background: var(--surface-0);
    cursor: pointer;
  }
  .play:hover {
    border-color: var(--line-strong);
  }
  .play[aria-pressed='true'] {
    border-color: var(--warning);
  }
  .seed {
    position: absolute;
    top: 1px;
    left: 4px;
    color: var(--text-muted);
    font-size: var(--text-small);
  }
  .bars {
    position: absolute;
    inset: 4px 4px 3px 28px;
    display: flex;
    gap: 1px;
    align-items: end;
  }
  .bars span {
    flex: 1;
    border-radius: 1px;
    opacity: 0.85;
  }
  .keep {
    position: absolute;
    bottom: 1px;
    left: 1px;
    display: flex;
  }
</style>
