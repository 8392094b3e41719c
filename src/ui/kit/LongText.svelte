<script lang="ts">
  import Button from './Button.svelte';

  interface Props {
    text: string;
    mono?: boolean;
    /** Streaming text is laid out bit by bit, so it is never cut. */
    streaming?: boolean;
  }

  const { text, mono = false, streaming = false }: Props = $props();

  /** How many characters are shown. Laying out megabytes at once would freeze the page. */
  let length = $state(20_000);
  const shown = $derived(streaming ? text : text.slice(0, length));
  /** Each paragraph of a growing text is a block, so that only the last is laid out again. */
  const blocks = $derived(streaming ? shown.split(/(?<=\n\n)(?=[^\n])/) : [shown]);
</script>

{#each blocks as block, index (index)}<div class={{ mono }} dir="auto">{block}</div>{/each}
{#if text.length > shown.length}
  <Button variant="quiet" onclick={() => (length *= 4)}>
    Show more ({(text.length - length).toLocaleString('en')} characters left)
  </Button>
{/if}

<style>
  div {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
