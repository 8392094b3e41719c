<script lang="ts">
  interface Props {
    label: string;
    checked: boolean;
    onchange: (checked: boolean) => void;
  }

  const { label, checked, onchange }: Props = $props();
</script>

<button
  type="button"
  role="switch"
  aria-checked={checked}
  aria-label={label}
  title={label}
  onclick={() => onchange(!checked)}
>
  <span></span>
</button>

<style>
  button {
    flex: none;
    padding: 4px 2px;
    border: 0;
    border-radius: 12px;
    background: none;
    cursor: pointer;
  }

  span {
    display: flex;
    width: 30px;
    padding: 2px;
    border: 1px solid var(--muted);
    border-radius: 9px;
    color: var(--muted);
  }

  span::before {
    border: 6px solid;
    border-radius: 50%;
    content: '';
  }

  [aria-checked='true'] span {
    justify-content: end;
    border-color: var(--accent);
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
