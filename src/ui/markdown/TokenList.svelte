<script lang="ts" module>
  const TAGS: Partial<Record<string, string>> = {
    paragraph: 'p',
    blockquote: 'blockquote',
    strong: 'strong',
    em: 'em',
    del: 'del',
    list_item: 'li',
  };
</script>

<script lang="ts">
  import type { Token, Tokens } from 'marked';
  import CodeBlock from './CodeBlock.svelte';
  import FormulaView from './Formula.svelte';
  import { parseSafeUrl, toPlainText } from './inline';
  import type { MarkdownToken } from './syntax';

  const { tokens: blocks }: { tokens: MarkdownToken[] } = $props();
</script>

{#snippet drawAll(tokens: (Token | MarkdownToken)[])}
  {@const plain = toPlainText(tokens as MarkdownToken[])}
  {#if plain !== undefined}
    {plain}
  {:else}
    {#each tokens as token, index (index)}{@render drawToken(token as MarkdownToken)}{/each}
  {/if}
{/snippet}

{#snippet drawToken(token: MarkdownToken)}
  {#if token.type in TAGS}
    <svelte:element this={TAGS[token.type]}>
      {@render drawAll((token as Tokens.Paragraph).tokens)}
    </svelte:element>
  {:else if token.type === 'text' && token.tokens}
    {@render drawAll(token.tokens)}
  {:else if token.type === 'text' || token.type === 'escape' || token.type === 'space'}
    {toPlainText([token])}
  {:else if token.type === 'codespan'}
    <code>{token.text}</code>
  {:else if token.type === 'heading'}
    <!-- The screen's title is the first level. -->
    <svelte:element this={`h${Math.min(token.depth + 1, 6)}`}>
      {@render drawAll(token.tokens)}
    </svelte:element>
  {:else if token.type === 'list'}
    <svelte:element
      this={token.ordered ? 'ol' : 'ul'}
      start={token.start === '' ? undefined : token.start}
    >
      {@render drawAll(token.items)}
    </svelte:element>
  {:else if token.type === 'code'}
    <CodeBlock code={token.text} language={token.lang?.split(/\s/)[0]} />
  {:else if token.type === 'table'}
    {@render table(token)}
  {:else if token.type === 'formula'}
    <FormulaView {...token} />
  {:else if token.type === 'link' && parseSafeUrl(token.href)}
    <a href={token.href} title={token.title ?? token.href} target="_blank" rel="noreferrer">
      {@render drawAll(token.tokens)}
    </a>
  {:else if token.type === 'image'}
    <!-- Loading the image would send its host whatever the model put into the address. -->
    <span class="image" title={token.href}>
      Image not loaded from {parseSafeUrl(token.href)?.host || 'this address'}{token.text
        ? `: ${token.text}`
        : ''}
    </span>
  {:else if token.type === 'checkbox'}
    <input
      type="checkbox"
      checked={token.checked}
      disabled
      aria-label={token.checked ? 'Done' : 'Not done'}
    />
  {:else if token.type === 'br'}
    <br />
  {:else if token.type === 'hr'}
    <hr />
  {:else}
    {token.raw}
  {/if}
{/snippet}

{#snippet table({ header, rows }: Tokens.Table)}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must be reachable by keyboard) -->
  <div class="table" tabindex="0">
    <table>
      <thead>
        <tr>
          {#each header as cell, index (index)}<th class={cell.align}>
              {@render drawAll(cell.tokens)}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each rows as row, index (index)}
          <tr>
            {#each row as cell, index (index)}<td class={cell.align}>
                {@render drawAll(cell.tokens)}
              </td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{/snippet}

{#each blocks as block, index (index)}{@render drawToken(block)}{/each}
