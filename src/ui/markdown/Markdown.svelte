<script lang="ts">
  import Button from '../kit/Button.svelte';
  import { Blocks } from './blocks';
  import './markdown.css';
  import Pieces from './Pieces.svelte';

  const { text, streaming = false }: { text: string; streaming?: boolean } = $props();
  const blocks = new Blocks();

  /** Drawing megabytes at once would freeze the page. A reply that streams is drawn bit by bit anyway. */
  let length = $state(50_000);
  $effect.pre(() => {
    if (streaming) length = Infinity;
  });
</script>

<div class="markdown" dir="auto">
  <Pieces pieces={blocks.of(text.slice(0, length)).filter(({ type }) => type !== 'space')} />
</div>
{#if text.length > length}
  <Button look="quiet" onclick={() => (length *= 2)}>
    Show more ({(text.length - length).toLocaleString('en')} characters left)
  </Button>
{/if}
