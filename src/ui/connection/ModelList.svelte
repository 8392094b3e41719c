<script lang="ts">
  import type { ModelInfo } from '../../models/server/model-info';
  import Badge from '../kit/Badge.svelte';
  import MenuItem from '../kit/MenuItem.svelte';
  import { useApp } from '../state/app';
  import { DEMO } from '../state/connection/connection.svelte';

  const { current, onpick }: { current?: ModelInfo; onpick: (model: ModelInfo) => void } = $props();
  const { connection } = useApp();
</script>

{#each connection.choices as model (model.name)}
  {@const details = [model.parameterSize, ...(model.capabilities ?? [])].filter(
    (word) => word && word !== 'completion',
  )}
  <MenuItem aria-current={model.name === current?.name} onclick={() => onpick(model)}>
    <span class="grow">
      {model === DEMO ? 'Demo' : model.name}
      <span class="small">{details.join(' · ') || (model.capabilities ? 'text only' : '')}</span>
    </span>
    {#if model.cloud}<Badge tone="warn">cloud</Badge>{/if}
    {#if model.simulated}<Badge>Simulated model</Badge>{/if}
  </MenuItem>
{/each}

<style>
  .small {
    display: block;
    font-weight: 400;
  }
</style>
