<script lang="ts">
  import { errorMessage } from '../../formats/result';
  import Button from '../kit/Button.svelte';
  import Notice from '../kit/Notice.svelte';

  const { error }: { error: unknown } = $props();
</script>

<main>
  <Notice tone="bad" alert>
    <h1>Paddock cannot open its storage</h1>
    {#if error instanceof Error && error.name === 'VersionError'}
      <p>
        A newer Paddock has used this browser. Update this copy of Paddock. Your data is untouched.
      </p>
    {:else}
      <p>Allow this site to store data in the browser's settings, and reload.</p>
      <pre>{errorMessage(error)}</pre>
    {/if}
    {#snippet actions()}<Button onclick={() => location.reload()}>Reload</Button>{/snippet}
  </Notice>
</main>

<style>
  main {
    max-width: 560px;
    margin: 20dvh auto;
    padding: 16px;
  }
</style>
