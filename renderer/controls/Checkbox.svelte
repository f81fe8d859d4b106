<script lang="ts">
  interface Props {
    label: string;
    checked: boolean;
    onchange: (checked: boolean) => void;
    disabled?: boolean;
  }
  const { label, checked, onchange, disabled }: Props = $props();
</script>

<label class:disabled>
  <input type="checkbox" {disabled} bind:checked={() => checked, onchange} />
  {label}
</label>

<style>
  label {
    display: inline-flex;
    gap: 6px;
    align-items: center;
    min-height: var(--control-height);
    cursor: pointer;
  }
  .disabled {
    color: var(--text-muted);
    cursor: default;
  }
  input {
    flex: none;
    margin: 0;
    accent-color: var(--accent);
  }
</style>
