<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import Cloud from '@lucide/svelte/icons/cloud';
  import { useApp } from '../app';
  import { DEMO } from '../connection/connection.svelte';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Popover from '../kit/Popover.svelte';
  import type { Session } from './session.svelte';

  const { session }: { session: Session } = $props();
  const { connection } = useApp();
  const current = $derived(session.model);
  const name = $derived(current === DEMO ? 'Simulated model' : (current?.name ?? 'No model'));
</script>

<Popover>
  {#snippet trigger(attributes)}
    <Button {...attributes} aria-label="Model: {name}" onclick={() => connection.check()}>
      {#if current?.cloud}<Cloud size={15} />{/if}
      <span class="name clip">{name}</span>
      <ChevronDown size={15} />
    </Button>
  {/snippet}
  {#snippet children(close)}
    {#each [...connection.models.filter(({ name }) => name !== DEMO.name), DEMO] as model (model.name)}
      <button
        type="button"
        class="item"
        aria-current={model.name === current?.name}
        onclick={() => {
          session.chooseModel(model);
          close();
        }}
      >
        <span class="grow">
          {model === DEMO ? 'Demo' : model.name}
          <span class="small">
            {[model.parameterSize, ...(model.capabilities ?? [])]
              .filter((word) => word && word !== 'completion')
              .join(' · ') || 'text only'}
          </span>
        </span>
        {#if model.cloud}<Badge tone="warn">cloud</Badge>{/if}
        {#if model.simulated}<Badge>Simulated model</Badge>{/if}
      </button>
    {/each}
  {/snippet}
</Popover>

<style>
  .name {
    max-width: min(220px, 30vw);
  }

  .small {
    display: block;
    font-weight: 400;
  }
</style>
