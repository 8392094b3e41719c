<script lang="ts">
  import type { Definition, Entry } from '../../workbench/library/library';
  import { useApp } from '../state/app';

  const { entry }: { entry: Entry<Definition> } = $props();
  const { library } = useApp();
</script>

{#if library.unsavedKeys.includes(entry.key)}
  <span class="small failed">Not saved</span>
{:else if library.pendingWrites > 0}
  <span class="small">Saving…</span>
{:else if entry.draft}
  <span class="small">Saved as a draft</span>
{:else}
  <span class="small">Saved</span>
{/if}

<style>
  span {
    flex: none;
  }

  .failed {
    color: var(--bad);
  }
</style>
