<script lang="ts">
  import Button from './Button.svelte';

  const { text, mono = false }: { text: string; mono?: boolean } = $props();

  /** Laying out megabytes at once would freeze the page. */
  const STEP = 20_000;
  let length = $state(STEP);
</script>

<div class={{ mono }} dir="auto">{text.slice(0, length)}</div>
{#if text.length > length}
  <Button look="quiet" onclick={() => (length *= 4)}>
    Show more ({(text.length - length).toLocaleString('en')} characters left)
  </Button>
{/if}

<style>
  div {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
