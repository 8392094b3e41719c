<script lang="ts">
  import type { MarkedToken, Token } from 'marked';
  import { safeUrl } from './links';
  import Tokens from './Tokens.svelte';

  const { tokens }: { tokens: Token[] } = $props();
  const TAGS: Record<string, string> = {
    paragraph: 'p',
    blockquote: 'blockquote',
    strong: 'strong',
    em: 'em',
    del: 'del',
    list_item: 'li',
  };
</script>

{#each tokens as MarkedToken[] as token, index (index)}
  {#if token.type === 'heading'}
    <svelte:element this={`h${Math.min(token.depth + 1, 6)}`}>
      <Tokens tokens={token.tokens} />
    </svelte:element>
  {:else if token.type === 'list'}
    <svelte:element this={token.ordered ? 'ol' : 'ul'} start={token.start || undefined}>
      <Tokens tokens={token.items} />
    </svelte:element>
  {:else if token.type === 'code'}
    <pre><code>{token.text}</code></pre>
  {:else if token.type === 'codespan'}
    <code>{token.text}</code>
  {:else if token.type === 'br'}
    <br />
  {:else if token.type === 'link' && safeUrl(token.href)}
    <a href={token.href} target="_blank" rel="noreferrer"><Tokens tokens={token.tokens} /></a>
  {:else if 'tokens' in token && token.tokens && token.type in TAGS}
    <svelte:element this={TAGS[token.type]}><Tokens tokens={token.tokens} /></svelte:element>
  {:else if token.type === 'text' && token.tokens}
    <Tokens tokens={token.tokens} />
  {:else if token.type === 'escape'}
    {token.text}
  {:else if token.type === 'table'}
    <pre>{token.raw}</pre>
  {:else if token.type !== 'space'}
    {token.raw}
  {/if}
{/each}
