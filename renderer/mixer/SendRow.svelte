<script lang="ts">
  import { sendParam } from '../../engine/session/params.ts';
  import { findStrip } from '../../engine/session/queries.ts';
  import type { Send, Session, Strip } from '../../engine/session/types.ts';
  import type { MenuItem } from '../commands/context-menu.svelte.ts';
  import Fader from '../controls/Fader.svelte';
  import { formatDb } from '../controls/format.ts';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import { host } from '../host/host.svelte.ts';

  const { session, strip, send }: { session: Session; strip: Strip; send: Send } = $props();

  function menu(): MenuItem[] {
    const target = { strip: strip.id, to: send.to };
    return [
      ...[false, true].map((preFader) => ({
        label: preFader ? 'Before the fader' : 'After the fader',
        checked: send.preFader === preFader,
        run: () => host.edit({ type: 'setSend', ...target, preFader }),
      })),
      { label: 'Remove send', run: () => host.edit({ type: 'removeSend', ...target }) },
    ];
  }

  const level = new ParamControl(
    () => strip,
    () => sendParam(send.to),
    {
      menu,
      description: () =>
        `Taken ${send.preFader ? 'before' : 'after'} the fader. Right-click to change that, or to remove it.`,
    },
  );
  const name = $derived(findStrip(session, send.to)?.name ?? send.to);
</script>

<div class:pre={send.preFader}>
  <Fader
    control={level}
    orientation="horizontal"
    caption={send.preFader ? `Pre ${name}` : name}
    format={(db) => formatDb(db).replace(/\.0$/, '')}
  />
</div>

<style>
  div {
    flex: none;
    height: 18px;
  }
  .pre {
    --fill: var(--mute);
  }
</style>
