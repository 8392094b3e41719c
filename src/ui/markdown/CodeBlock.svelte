<script lang="ts">
  import CopyButton from '../kit/CopyButton.svelte';
  import { highlighter } from './on-demand.svelte';

  const block: { code: string; language?: string } = $props();
  const { code, language } = $derived(block);
  const parts = $derived(
    (language ? highlighter()?.highlight(code, language) : undefined) ?? [{ text: code }],
  );
</script>

<div class="code" class:bare={!language}>
  <div class="line small">
    {#if language}<span class="grow clip">{language}</span>{/if}
    <CopyButton text={code} label="Copy the code" />
  </div>
  <pre dir="ltr"><code
      >{#each parts as { text, colour }, index (index)}<span class={colour}>{text}</span
        >{/each}</code
    ></pre>
</div>

<style>
  .code {
    padding: 3px 4px 10px 12px;
    border: 1px solid var(--line);
    border-radius: 9px;
    background: var(--pane);
  }

  .bare {
    display: flex;
    flex-direction: row-reverse;
    align-items: start;

    pre {
      flex: 1;
      min-width: 0;
      padding-top: 6px;
    }
  }

  .keyword {
    color: var(--code-keyword);
  }

  .string {
    color: var(--code-string);
  }

  .name {
    color: var(--code-name);
  }

  .number {
    color: var(--code-number);
  }

  .comment {
    color: var(--muted);
  }
</style>
