<!-- Tells a screen reader what others see happen on the canvas: each edit, undo and redo, and the transport. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { host } from '../host/host.svelte.ts';

  const STATE_TEXTS = {
    stopped: 'Stopped',
    playing: 'Playing',
    'count-in': 'Counting in',
    recording: 'Recording',
  };

  const history = $derived(host.state.history);
  const transportState = $derived(host.state.transport.state);
  /** A new object each time, so that the same words are spoken again. */
  let message = $state.raw({ text: '' });
  let before = untrack(() => ({ history, transportState }));

  $effect(() => {
    const { labels, position } = history;
    if (transportState !== before.transportState) message = { text: STATE_TEXTS[transportState] };
    else if (position < before.history.position) message = { text: `Undone: ${labels[position]}` };
    else if (history !== before.history && position > 0) message = { text: labels[position - 1] };
    before = { history, transportState };
  });
</script>

<div class="visually-hidden" role="status" aria-label="What happened">
  {#key message}<span>{message.text}</span>{/key}
</div>
