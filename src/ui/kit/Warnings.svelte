<script lang="ts">
  import Notice from './Notice.svelte';

  const { warnings }: { warnings: readonly string[] } = $props();
</script>

{#if warnings.length > 0}
  <Notice tone="warn">
    {#each warnings as warning, index (index)}<p>{warning}</p>{/each}
  </Notice>
{/if}

<style>
  p {
    font-size: 0.8125rem;
  }
</style>
