<script lang="ts">
  import { X } from 'lucide';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  /** Without `onremove` it is the only one, and must stay. */
  const { name, onremove, children }: { name: string; onremove?: () => void; children: Snippet } =
    $props();
</script>

<!-- One of a list of like things in a form. -->
<div class="line part" role="group" aria-label={name}>
  <div class="stack grow">{@render children()}</div>
  {#if onremove}<Button look="quiet" icon={X} label="Remove {name}" onclick={onremove} />{/if}
</div>

<style>
  .part {
    align-items: start;
    padding-left: 12px;
    border-left: 2px solid var(--line);
  }
</style>
