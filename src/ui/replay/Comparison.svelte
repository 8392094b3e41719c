<script lang="ts">
  import { diffWordsWithSpace } from 'diff';
  import type { Difference } from '../../workbench/replay/report';

  const { recorded, replayed }: Pick<Difference, 'recorded' | 'replayed'> = $props();
  const [CONTEXT, SHOWN] = [400, 6000];

  /** Long texts are shown from shortly before where they part. */
  const [before = '', after = ''] = $derived.by(() => {
    let same = 0;
    while (same < recorded.length && recorded[same] === replayed[same]) same++;
    const from = Math.max(0, same - CONTEXT);
    return [recorded, replayed].map(
      (text) =>
        `${from > 0 ? '…' : ''}${text.slice(from, from + SHOWN)}${text.length > from + SHOWN ? '…' : ''}`,
    );
  });
  const parts = $derived(diffWordsWithSpace(before, after));
</script>

<div class="pair">
  {#each [['Recorded', 'del', 'added'], ['Replayed', 'ins', 'removed']] as const as [title, tag, other] (title)}
    {@const own = parts.filter((part) => !part[other])}
    <div role="group" aria-label={title}>
      <p class="caption">{title}</p>
      <pre>{#each own as { value, added, removed }, index (index)}<svelte:element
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
