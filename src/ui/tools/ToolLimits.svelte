<script lang="ts">
  import { resolveLimits, TOOL_LIMITS, type Tool } from '../../tools/tool';
  import Button from '../kit/Button.svelte';
  import NumberField from '../kit/NumberField.svelte';
  import Popover from '../kit/Popover.svelte';

  const { tool, onchange }: { tool: Tool; onchange: (limits: Tool['limits']) => void } = $props();
  const { timeMs, memoryMiB } = $derived(resolveLimits(tool));

  const LABELS = [
    ['timeMs', 'Time for a call, in milliseconds'],
    ['memoryMiB', 'Memory, in MiB'],
    ['resultBytes', 'Result, in bytes'],
  ] as const;
</script>

<Popover>
  {#snippet trigger(attributes)}
    <Button {...attributes} variant="chip">Limits: {timeMs / 1000} s, {memoryMiB} MiB</Button>
  {/snippet}
  <div class="stack">
    {#each LABELS as [limit, label] (limit)}
      {@const { min, max } = TOOL_LIMITS[limit]}
      <NumberField
        {label}
        {min}
        {max}
        integer
        placeholder={String(resolveLimits({ ...tool, limits: {} })[limit])}
        value={tool.limits?.[limit]}
        onchange={(value) => onchange({ ...tool.limits, [limit]: value })}
      />
    {/each}
  </div>
</Popover>

<style>
  div {
    width: 240px;
    padding: 8px;
  }
</style>
