<script lang="ts">
  import type { Snippet } from 'svelte';
  import { errorMessage } from '../../formats/result';
  import Button from './Button.svelte';
  import Notice from './Notice.svelte';

  const { children }: { children: Snippet } = $props();
</script>

<!-- What cannot be drawn takes nothing else with it. -->
<svelte:boundary onerror={(error) => reportError(error)}>
  {@render children()}
  {#snippet failed(error, reset)}
    <Notice tone="bad" alert>
      <p>This could not be shown: {errorMessage(error)}</p>
      {#snippet actions()}<Button onclick={reset}>Try again</Button>{/snippet}
    </Notice>
  {/snippet}
</svelte:boundary>
