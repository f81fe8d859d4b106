<!-- One point of the tempo map. Left and Right move it, Up and Down change its tempo, and Enter opens it. -->
<script lang="ts">
  import { pointEdit } from '../../../engine/session/tempo-points.ts';
  import type { Session } from '../../../engine/session/types.ts';
  import type { TempoChange } from '../../../engine/tempo/types.ts';
  import { showContextMenu } from '../../commands/context-menu.svelte.ts';
  import { tooltip } from '../../controls/tooltip.ts';
  import { dialogs } from '../../dialogs/dialogs.svelte.ts';
  import { host } from '../../host/host.svelte.ts';
  import { formatPosition } from '../../state/time-units.ts';
  import { pointerOf, startGesture } from '../gestures/gesture.ts';
  import { viewport } from '../viewport.svelte.ts';
  import { landingOf, pointText, stepOf, withBpm } from './changes.ts';
  import { dragPoint } from './drag.ts';

  interface Props {
    session: Session;
    point: TempoChange;
    frame: number;
    /** Where the next flag is, at which this one is cut off. */
    nextFrame: number;
  }
  const { session, point, frame, nextFrame }: Props = $props();

  const MAX_PIXELS = 120;

  const isFirst = $derived(point.beat === 0);
  const left = $derived(Math.round(viewport.xOf(frame)));
  const text = $derived(pointText(session, point));
  const label = $derived(`${text} at ${formatPosition(frame, 'beats', session)}`);

  const open = (): unknown => dialogs.open({ kind: 'tempo', point, isNew: false });
  const change = (next: TempoChange): unknown => host.edit(pointEdit(point, next));
  const remove = (): unknown => isFirst || host.edit({ type: 'removeTempoChange', beat: point.beat });

  function onkeydown(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const direction = key === 'ArrowLeft' || key === 'ArrowDown' ? -1 : 1;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === 'Delete' || key === 'Backspace') remove();
    else if (key === 'ArrowUp' || key === 'ArrowDown') {
      if (point.bpm !== undefined) change(withBpm(point, point.bpm + direction * (shiftKey ? 0.1 : 1)));
    } else if (key === 'ArrowLeft' || key === 'ArrowRight') {
      const wanted = point.beat + direction * stepOf(session, point, shiftKey);
      if (!isFirst) change({ ...point, beat: landingOf(session, point, wanted, shiftKey) });
    } else return;
    event.preventDefault();
  }

  function oncontextmenu(event: MouseEvent): void {
    showContextMenu(event, [
      { label: 'Change…', run: open },
      {
        label: 'Ramp to here',
        enabled: !isFirst && point.bpm !== undefined,
        checked: point.ramp === true,
        run: () => change({ ...point, ramp: !point.ramp }),
      },
      { label: 'Remove', enabled: !isFirst, run: remove },
    ]);
  }
</script>

<button
  type="button"
  aria-label={label}
  style:translate="{left}px"
  style:--room="{Math.max(2, Math.min(MAX_PIXELS, viewport.xOf(nextFrame) - left - 1))}px"
  use:tooltip={`${label}. Drag ${isFirst ? '' : 'sideways to move it, or '}up or down for its tempo.`}
  onpointerdown={(event) =>
    event.button === 0 && startGesture(event, dragPoint(session, point, pointerOf(event)))}
  onclick={({ detail }) => detail === 0 && open()}
  ondblclick={open}
  {onkeydown}
  {oncontextmenu}
>
  <span>{text}</span>
</button>

<style>
  button {
    position: absolute;
    inset: 1px auto 1px 0;
    max-width: var(--room);
    overflow: hidden;
    border-left: 2px solid var(--accent);
    border-radius: 0 3px 3px 0;
    background: var(--surface-3);
    font-size: var(--text-small);
    line-height: 14px;
    white-space: nowrap;
    cursor: move;
  }
  button:is(:hover, :focus-visible) {
    z-index: 2;
    max-width: none;
  }
  span {
    padding: 0 5px;
  }
</style>
