<script lang="ts">
  import CopyButton from '../kit/CopyButton.svelte';
  import { highlighter } from './on-demand.svelte';

  const block: { code: string; language?: string } = $props();
  const { code, language } = $derived(block);
  const runs = $derived(
    (language ? highlighter()?.highlight(code, language) : undefined) ?? [{ text: code }],
  );
</script>

<div class="code">
  <div class="line small">
    <span class="grow clip">{language}</span>
    <CopyButton text={code} label="Copy the code" />
  </div>
  <pre dir="ltr"><code
      >{#each runs as { text, colour }, index (index)}<span class={colour}>{text}</span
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
