<script lang="ts">
  import Button from '../kit/Button.svelte';
  import { BlockParser } from './blocks';
  import './markdown.css';
  import TokenList from './TokenList.svelte';

  const { text, streaming = false }: { text: string; streaming?: boolean } = $props();
  const BLOCKS_IN_GROUP = 30;
  const blocks = new BlockParser();

  /** Drawing megabytes at once would freeze the page. A reply that streams is drawn bit by bit anyway. */
  let length = $state(50_000);
  $effect.pre(() => {
    if (streaming) length = Infinity;
  });

  const groups = $derived.by(() => {
    const all = blocks.parse(text.slice(0, length)).filter(({ type }) => type !== 'space');
    return Array.from({ length: Math.ceil(all.length / BLOCKS_IN_GROUP) }, (_, index) =>
      all.slice(index * BLOCKS_IN_GROUP, (index + 1) * BLOCKS_IN_GROUP),
    );
  });
  /** The groups that a streaming reply has left behind. The browser remembers their heights from drawing them. */
  const behind = $derived(length === Infinity ? groups.length - 2 : 0);
</script>

<div class="markdown" dir="auto">
  {#each groups as pieces, index (index)}
    <div class="group" class:behind={index < behind}><TokenList {pieces} /></div>
  {/each}
</div>
{#if text.length > length}
  <Button look="quiet" onclick={() => (length *= 2)}>
    Show more ({(text.length - length).toLocaleString('en')} characters left)
  </Button>
{/if}
