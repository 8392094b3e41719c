<script lang="ts">
  import Button from '../kit/Button.svelte';
  import { BlockParser } from './blocks';
  import './markdown.css';
  import { findDefinition } from './references';
  import TokenList from './TokenList.svelte';

  const { text, streaming = false }: { text: string; streaming?: boolean } = $props();
  const BLOCKS_IN_GROUP = 10;
  const blocks = new BlockParser();

  /**
   * How many characters are shown. Drawing megabytes at once would freeze the page, but a streaming
   * reply is drawn bit by bit.
   */
  let length = $state(50_000);
  $effect.pre(() => {
    if (streaming) length = Infinity;
  });

  const all = $derived(blocks.parse(text.slice(0, length)).filter(({ type }) => type !== 'space'));
  const definitions = $derived(all.filter((block) => block.type === 'definition'));
  const groups = $derived(
    Array.from({ length: Math.ceil(all.length / BLOCKS_IN_GROUP) }, (_, index) =>
      all.slice(index * BLOCKS_IN_GROUP, (index + 1) * BLOCKS_IN_GROUP),
    ),
  );
  /**
   * How many leading groups of a streamed reply the browser may skip when they are off screen. It
   * remembers their heights from drawing them.
   */
  const skippableGroups = $derived(length === Infinity ? groups.length - 2 : 0);
</script>

<div class="markdown">
  {#each groups as tokens, index (index)}
    <div class="group" class:behind={index < skippableGroups}>
      <TokenList {tokens} findDefinition={(label) => findDefinition(definitions, label)} />
    </div>
  {/each}
</div>
{#if text.length > length}
  <Button variant="quiet" onclick={() => (length *= 2)}>
    Show more ({(text.length - length).toLocaleString('en')} characters left)
  </Button>
{/if}
