<script lang="ts">
  import { structuredPatch } from 'diff';
  import { wordingOf, type Wording } from '../../tools/versions';
  import type { ToolEntry } from '../../workbench/library';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { moment } from '../kit/format';

  interface Props {
    entry: ToolEntry;
    onrestore: (wording: Wording) => void;
    onclose: () => void;
  }

  const { entry, onrestore, onclose }: Props = $props();
  let chosen = $state(0);
  const version = $derived(entry.versions?.[chosen]);
  const PATIENCE_MS = 1000;

  const PARTS: Record<string, (wording: Wording) => string> = {
    Language: ({ language = 'typescript' }) => language,
    Description: ({ description }) => description,
    Parameters: ({ parameters }) => JSON.stringify(parameters, null, 2),
    Source: ({ source }) => source,
  };

  function linesOf(before: string, after: string): string[] {
    const patch = structuredPatch('', '', `${before}\n`, `${after}\n`, '', '', {
      timeout: PATIENCE_MS,
    });
    return (
      patch?.hunks.flatMap(({ lines }, index) => (index > 0 ? [' …', ...lines] : lines)) ?? [
        ' Too much has changed to show.',
      ]
    );
  }

  const changes = $derived(
    Object.entries(PARTS)
      .map(([title, textOf]) => ({
        title,
        lines: version ? linesOf(textOf(version), textOf(entry.definition)) : [],
      }))
      .filter(({ lines }) => lines.length > 0),
  );
</script>

<Dialog title="Earlier versions of {entry.definition.name}" {onclose}>
  {#if version}
    <select aria-label="Version" bind:value={chosen}>
      {#each entry.versions ?? [] as { at }, index (index)}<option value={index}>
          Until {moment(at)}
        </option>{/each}
    </select>
    {#each changes as { title, lines } (title)}
      <h3 class="caption">{title}, from then to now</h3>
      <div class="mono diff">
        {#each lines as line, index (index)}
          <svelte:element
            this={line.startsWith('+') ? 'ins' : line.startsWith('-') ? 'del' : 'span'}
          >
            {line}
          </svelte:element>
        {/each}
      </div>
    {:else}
      <p class="muted">It is the same as now.</p>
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
        look="primary"
        onclick={() => {
          onrestore(wordingOf(version));
          onclose();
        }}
      >
        Go back to this version
      </Button>
    {/if}
  {/snippet}
</Dialog>

<style>
  .diff > * {
    display: block;
    padding: 0 6px;
    text-decoration: none;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }

  .diff :global(ins) {
    background: color-mix(in srgb, var(--accent) 14%, transparent);
  }

  .diff :global(del) {
    background: var(--bad-fill);
  }
</style>
