<script lang="ts">
  import { X } from 'lucide';
  import { describeGrant, labelGrant } from '../../tools/grants';
  import type { Tool } from '../../tools/tool';
  import type { ToolEntry } from '../../workbench/library/library';
  import Button from '../kit/Button.svelte';
  import Section from '../kit/Section.svelte';
  import { useApp } from '../state/app';
  import ProgramPicker from './ProgramPicker.svelte';
  import ToolLimits from './ToolLimits.svelte';

  const { entry, onchange }: { entry: ToolEntry; onchange: (changes: Partial<Tool>) => void } =
    $props();
  const { library } = useApp();
  const isRemote = $derived(entry.definition.language === 'mcp');

  function revoke(grant: string): void {
    library.changeTool(entry.key, ({ grants = [] }) => ({
      grants: grants.filter((other) => other !== grant),
    }));
  }
</script>

<Section title="May use">
  {#snippet aside()}
    {#if !isRemote && entry.definition.language !== 'skill'}<ProgramPicker
        {entry}
        {onchange}
      />{/if}
    <ToolLimits tool={entry.definition} onchange={(limits) => onchange({ limits })} />
  {/snippet}
  <div class="line wrap">
    {#each entry.grants ?? [] as grant (grant)}
      <span class="line grant" title="The tool may {describeGrant(grant)}.">
        {labelGrant(grant)}
        <Button
          variant="quiet"
          icon={X}
          label="Revoke {labelGrant(grant)}"
          onclick={() => revoke(grant)}
        />
      </span>
    {:else}
      <p class="small">
        {isRemote
          ? 'The tool asks before each call.'
          : 'Nothing outside the sandbox. The tool asks when it first needs something.'}
      </p>
    {/each}
  </div>
</Section>

<style>
  .grant {
    gap: 0;
    padding-left: 10px;
    border-radius: 13px;
    background: var(--fill);
    font-size: 0.75rem;
    overflow-wrap: anywhere;
  }
</style>
