<script lang="ts">
  import { diffWordsWithSpace } from 'diff';
  import type { Difference } from '../../workbench/replay/report';

  const { recorded, replayed }: Pick<Difference, 'recorded' | 'replayed'> = $props();
  const CONTEXT_LENGTH = 400;
  const SHOWN_LENGTH = 6000;

  /** Long texts are shown from shortly before their first difference. */
  const [before = '', after = ''] = $derived.by(() => {
    let same = 0;
    while (same < recorded.length && recorded[same] === replayed[same]) same++;
    const from = Math.max(0, same - CONTEXT_LENGTH);
    return [recorded, replayed].map(
      (text) =>
        `${from > 0 ? '…' : ''}${text.slice(from, from + SHOWN_LENGTH)}${text.length > from + SHOWN_LENGTH ? '…' : ''}`,
    );
  });
  const parts = $derived(diffWordsWithSpace(before, after));
</script>

<div class="pair">
  {#each [['Recorded', 'del', 'added'], ['Replayed', 'ins', 'removed']] as const as [title, tag, otherSide] (title)}
    {@const sideParts = parts.filter((part) => !part[otherSide])}
    <div role="group" aria-label={title}>
      <p class="caption">{title}</p>
      <pre>{#each sideParts as { value, added, removed }, index (index)}<svelte:element
            this={added || removed ? tag : 'span'}>{value}</svelte:element
          >{:else}<span class="muted">Nothing</span>{/each}</pre>
    </div>
  {/each}
</div>

<style>
  pre {
    margin-top: 3px;
    padding: 8px 12px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--pane);

    > :global(*) {
      text-decoration: none;
    }

    > :global(ins) {
      background: color-mix(in srgb, var(--accent) 22%, transparent);
    }

    > :global(del) {
      background: color-mix(in srgb, var(--bad) 20%, transparent);
    }
  }
</style>
