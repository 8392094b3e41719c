<script lang="ts" generics="Module">
  import type { Snippet } from 'svelte';
  import { errorMessage } from '../../formats/result';
  import Button from './Button.svelte';
  import ErrorBoundary from './ErrorBoundary.svelte';
  import Notice from './Notice.svelte';

  const { module, children }: { module: Promise<Module>; children: Snippet<[Module]> } = $props();
</script>

{#await module then loaded}
  <ErrorBoundary>{@render children(loaded)}</ErrorBoundary>
{:catch error}
  <Notice tone="bad" alert>
    <p>This part of Paddock did not load. Its server may have stopped, or have a newer version.</p>
    <p class="small">{errorMessage(error)}</p>
    {#snippet actions()}<Button onclick={() => location.reload()}>Reload</Button>{/snippet}
  </Notice>
{/await}
