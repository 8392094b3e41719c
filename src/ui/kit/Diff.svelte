<script lang="ts">
  import { structuredPatch } from 'diff';

  const { before, after }: { before: string; after: string } = $props();
  const TIMEOUT_MS = 1000;
  const MAX_LINE_LENGTH = 5000;

  const lines = $derived(
    structuredPatch('', '', `${before}\n`, `${after}\n`, '', '', {
      timeout: TIMEOUT_MS,
    })?.hunks.flatMap(({ lines }, index) => (index > 0 ? [' …', ...lines] : lines)) ?? [
      ' Too much has changed to show.',
    ],
  );

  function pickTag(line: string): string {
    if (line.startsWith('+')) return 'ins';
    return line.startsWith('-') ? 'del' : 'span';
  }
</script>

<div class="mono diff">
  {#each lines as line, index (index)}
    <svelte:element this={pickTag(line)}>
      {line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line}
    </svelte:element>
  {/each}
</div>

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
