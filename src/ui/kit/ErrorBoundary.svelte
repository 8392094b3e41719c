<script lang="ts">
  import type { Snippet } from 'svelte';
  import { errorMessage } from '../../formats/result';
  import Button from './Button.svelte';
  import Notice from './Notice.svelte';

  const { children }: { children: Snippet } = $props();
</script>

<!-- Shows a notice in place of content that throws, so that the rest of the page keeps working. -->
<svelte:boundary onerror={(error) => reportError(error)}>
  {@render children()}
  {#snippet failed(error, reset)}
    <Notice tone="bad" alert>
      <p>This could not be shown: {errorMessage(error)}</p>
      {#snippet actions()}<Button onclick={reset}>Try again</Button>{/snippet}
    </Notice>
  {/snippet}
</svelte:boundary>
