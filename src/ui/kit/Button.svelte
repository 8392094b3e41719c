<script lang="ts">
  import type { IconNode } from 'lucide';
  import type { Snippet } from 'svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import Icon from './Icon.svelte';

  interface Props extends HTMLButtonAttributes {
    variant?: 'plain' | 'primary' | 'quiet' | 'chip';
    icon?: IconNode;
    /** The name of a button that shows only its icon. */
    label?: string;
    children?: Snippet;
  }

  const { variant = 'plain', icon, label, children, ...rest }: Props = $props();
</script>

<button
  type="button"
  class={[variant, { square: !children }]}
  aria-label={label}
  title={label}
  {...rest}
>
  {#if icon}<Icon of={icon} size={15} />{/if}
  {@render children?.()}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 7px;
    max-width: 100%;
    min-height: 30px;
    padding: 0 11px;
    border: 1px solid var(--edge);
    border-radius: var(--radius);
    background: var(--page);
    font-weight: 500;
    cursor: pointer;
  }

  button:hover:enabled,
  button[aria-pressed='true'] {
    background: var(--fill);
  }

  button:disabled,
  [aria-disabled='true'] {
    opacity: 0.5;
    cursor: default;
  }

  button.primary,
  button.primary:hover:enabled {
    border-color: var(--accent);
    outline-offset: 2px;
    background: var(--accent);
    color: var(--on-accent);
  }

  .quiet,
  .chip {
    min-height: 26px;
    padding: 0 8px;
    border-color: transparent;
    background: none;
    color: var(--muted);
  }

  .chip {
    border-radius: 13px;
    background: var(--fill);
    font-size: 0.75rem;
  }

  button.chip[aria-pressed='true'] {
    background: var(--accent);
    color: var(--on-accent);
  }

  .square {
    min-width: 30px;
    padding: 0;
  }

  .square.quiet {
    min-width: 26px;
  }
</style>
