<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    hint?: string;
    error?: string;
    /** Draws the control, which must carry these attributes. */
    children: Snippet<[{ id: string; 'aria-describedby': string; 'aria-invalid': boolean }]>;
  }

  const { label, hint, error, children }: Props = $props();
  const id = $props.id();
</script>

<div class="stack">
  <label class="caption" for={id}>{label}</label>
  {@render children({ id, 'aria-describedby': `${id}-note`, 'aria-invalid': !!error })}
  <p id="{id}-note" class="small" class:error aria-live="polite">{error ?? hint}</p>
</div>

<style>
  div {
    gap: 3px;
  }

  .error {
    color: var(--bad);
  }
</style>
