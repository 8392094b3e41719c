<script lang="ts" module>
  const BLOCK_TAGS: Partial<Record<string, string>> = { paragraph: 'p', blockquote: 'blockquote' };
  const INLINE_TAGS = ['strong', 'em', 'del', 'sub', 'sup'];
</script>

<script lang="ts">
  import type { Token, Tokens } from 'marked';
  import CodeBlock from './CodeBlock.svelte';
  import { findDirection } from './direction';
  import FormulaView from './FormulaView.svelte';
  import { findItemNumbers, parseSafeUrl, toPlainText } from './inline';
  import { findLinkTarget, type FindDefinition, type Reference } from './references';
  import type { MarkdownToken } from './syntax';

  const {
    tokens: blocks,
    findDefinition,
  }: { tokens: MarkdownToken[]; findDefinition: FindDefinition } = $props();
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
  {#if token.type in BLOCK_TAGS}
    <svelte:element this={BLOCK_TAGS[token.type]} dir={findDirection(token.raw)}>
      {@render drawAll((token as Tokens.Paragraph).tokens)}
    </svelte:element>
  {:else if INLINE_TAGS.includes(token.type)}
    <svelte:element this={token.type}>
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
    <svelte:element this={`h${Math.min(token.depth + 1, 6)}`} dir={findDirection(token.raw)}>
      {@render drawAll(token.tokens)}
    </svelte:element>
  {:else if token.type === 'list'}
    {@const numbers = findItemNumbers(token)}
    <svelte:element
      this={token.ordered ? 'ol' : 'ul'}
      start={token.start === '' ? undefined : token.start}
      dir={findDirection(token.raw)}
    >
      {#each token.items as item, index (index)}
        <li value={numbers[index]}>{@render drawAll(item.tokens)}</li>
      {/each}
    </svelte:element>
  {:else if token.type === 'code'}
    <CodeBlock code={token.text} language={token.lang?.split(/\s/)[0]} />
  {:else if token.type === 'table'}
    {@render table(token)}
  {:else if token.type === 'formula'}
    <FormulaView {...token} />
  {:else if token.type === 'link' && parseSafeUrl(token.href)}
    {@render link(token.href, token.tokens, token.title)}
  {:else if token.type === 'reference'}
    {@render reference(token)}
  {:else if token.type === 'definition'}
    <p class="note" dir={findDirection(token.text)}>
      <sup>{token.label.replace(/^\^/, '')}</sup>
      {@render drawAll(token.tokens)}
    </p>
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

{#snippet link(href: string, tokens: Token[], title?: string | null)}
  <a {href} title={title ?? href} target="_blank" rel="noreferrer">{@render drawAll(tokens)}</a>
{/snippet}

{#snippet reference(token: Reference)}
  {@const href = findLinkTarget(token, findDefinition)}
  {#if href}
    {@render link(href, token.parts[0]?.tokens ?? [])}
  {:else}
    {#each token.parts as { label, tokens }, index (index)}
      {@const defined = findDefinition(label)}
      {#if !defined}
        [{@render drawAll(tokens)}]
      {:else if defined.href}
        [{@render link(defined.href, tokens)}]
      {:else}
        <sup class="mark" title={defined.text}>{label.slice(1)}</sup>
      {/if}
    {/each}
  {/if}
{/snippet}

{#snippet table({ raw, header, rows }: Tokens.Table)}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must be reachable by keyboard) -->
  <div class="table" tabindex="0" dir={findDirection(raw)}>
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
