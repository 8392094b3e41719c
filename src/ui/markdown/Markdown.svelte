<script lang="ts">
  import { blocksOf } from './blocks';
  import './markdown.css';
  import Tokens from './Tokens.svelte';

  const { text }: { text: string } = $props();
</script>

<div class="markdown" dir="auto"><Tokens tokens={blocksOf(text)} /></div>
