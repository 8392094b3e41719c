<script lang="ts">
  import { X } from 'lucide';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  /** An item without `onremove` cannot be removed, as when it is the last in its list. */
  const { name, onremove, children }: { name: string; onremove?: () => void; children: Snippet } =
    $props();
</script>

<!-- One item of a repeated group of fields, with a button that removes it. -->
<div class="line part" role="group" aria-label={name}>
  <div class="stack grow">{@render children()}</div>
  {#if onremove}<Button variant="quiet" icon={X} label="Remove {name}" onclick={onremove} />{/if}
</div>

<style>
  .part {
    align-items: start;
    padding-left: 12px;
    border-left: 2px solid var(--line);
  }
</style>
