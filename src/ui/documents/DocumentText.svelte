<script lang="ts">
  import { ChevronLeft, ChevronRight } from 'lucide';
  import { untrack } from 'svelte';
  import { PAGE_BREAK, type DocumentPassage, type TextAttachment } from '../../agent';
  import Button from '../kit/Button.svelte';
  import LongText from '../kit/LongText.svelte';

  const { file, passage }: { file: TextAttachment; passage?: DocumentPassage } = $props();
  /** How much of a long page is shown before a marked passage. */
  const LEAD_LENGTH = 3000;

  const pages = $derived(file.kind === 'document' ? file.text.split(PAGE_BREAK) : [file.text]);
  let number = $state(untrack(() => Math.min(passage?.page ?? 1, pages.length)));
  const text = $derived(pages[number - 1] ?? '');
  /** A passage may begin with its section's heading, which stands further up in the document. */
  const marked = $derived(passage?.text.replace(/^.*\n… /, '') ?? '');
  const start = $derived(marked ? text.indexOf(marked) : -1);
</script>

{#if pages.length > 1}
  <div class="line">
    <Button
      icon={ChevronLeft}
      label="Previous page"
      disabled={number === 1}
      onclick={() => number--}
    />
    <span role="status">Page {number} of {pages.length}</span>
    <Button
      icon={ChevronRight}
      label="Next page"
      disabled={number === pages.length}
      onclick={() => number++}
    />
  </div>
{/if}
<!-- svelte-ignore a11y_no_noninteractive_tabindex (The region scrolls, so the keyboard must reach it.) -->
<div class="text" role="region" aria-label="Extracted text" tabindex="0">
  {#if start >= 0}
    <LongText
      text={(start > LEAD_LENGTH ? '…' : '') + text.slice(Math.max(0, start - LEAD_LENGTH), start)}
    />
    <mark dir="auto" {@attach (mark) => mark.scrollIntoView({ block: 'nearest' })}>{marked}</mark>
    <LongText text={text.slice(start + marked.length)} />
  {:else}
    <LongText text={text || 'This page has no text.'} />
  {/if}
</div>

<style>
  .text {
    max-height: 60dvh;
    overflow-y: auto;
  }

  mark {
    display: block;
    background: var(--warn-fill);
    box-shadow: inset 3px 0 var(--warn-line);
    padding-left: 10px;
    color: inherit;
    white-space: pre-wrap;
  }
</style>
