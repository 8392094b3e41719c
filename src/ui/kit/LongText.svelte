<script lang="ts">
  import Button from './Button.svelte';

  interface Props {
    text: string;
    mono?: boolean;
    /** It is arriving bit by bit, so all of it can be shown. */
    whole?: boolean;
  }

  const { text, mono = false, whole = false }: Props = $props();

  /** Laying out megabytes at once would freeze the page. */
  let length = $state(20_000);
  const shown = $derived(whole ? text : text.slice(0, length));
  /** Each paragraph of a growing text is a block, so that only the last is laid out again. */
  const blocks = $derived(whole ? shown.split(/(?<=\n\n)(?=[^\n])/) : [shown]);
</script>

{#each blocks as block, index (index)}<div class={{ mono }} dir="auto">{block}</div>{/each}
{#if text.length > shown.length}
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
