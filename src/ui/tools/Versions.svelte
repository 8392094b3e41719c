<script lang="ts">
  import { pickContent, type ToolContent } from '../../tools/versions';
  import type { ToolEntry } from '../../workbench/library/library';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Diff from '../kit/Diff.svelte';
  import { formatDateTime } from '../kit/format';

  interface Props {
    entry: ToolEntry;
    onrestore: (wording: ToolContent) => void;
    onclose: () => void;
  }

  const { entry, onrestore, onclose }: Props = $props();
  let chosen = $state(0);
  const version = $derived(entry.versions?.[chosen]);

  const PARTS: Record<string, (wording: ToolContent) => string> = {
    Language: ({ language = 'typescript' }) => language,
    Description: ({ description }) => description,
    Parameters: ({ parameters }) => JSON.stringify(parameters, null, 2),
    Source: ({ source }) => source,
  };

  const changes = $derived(
    Object.entries(PARTS)
      .flatMap(([title, toText]) =>
        version ? { title, before: toText(version), after: toText(entry.definition) } : [],
      )
      .filter(({ before, after }) => before !== after),
  );
</script>

<Dialog title="Earlier versions of {entry.definition.name}" {onclose}>
  {#if version}
    <select aria-label="Version" bind:value={chosen}>
      {#each entry.versions ?? [] as { at }, index (index)}<option value={index}>
          Until {formatDateTime(at)}
        </option>{/each}
    </select>
    {#each changes as { title, before, after } (title)}
      <h3 class="caption">{title}, from then to now</h3>
      <Diff {before} {after} />
    {:else}
      <p class="muted">This version is the same as the current one.</p>
    {/each}
  {:else}
    <p class="muted">
      A version is kept whenever you change a tool that has been run or opened since its last
      change.
    </p>
  {/if}
  {#snippet actions()}
    <Button onclick={onclose}>Close</Button>
    {#if version}
      <Button
        variant="primary"
        onclick={() => {
          onrestore(pickContent(version));
          onclose();
        }}
      >
        Go back to this version
      </Button>
    {/if}
  {/snippet}
</Dialog>
