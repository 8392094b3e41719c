<script lang="ts">
  import { ChevronDown, Cloud } from 'lucide';
  import ModelList from '../connection/ModelList.svelte';
  import Button from '../kit/Button.svelte';
  import Icon from '../kit/Icon.svelte';
  import MenuItem from '../kit/MenuItem.svelte';
  import Popover from '../kit/Popover.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { DEMO } from '../state/connection/connection.svelte';

  const { session }: { session: Session } = $props();
  const { connection, router } = useApp();
  const current = $derived(session.model);
  const name = $derived(current === DEMO ? 'Simulated model' : (current?.name ?? 'No model'));
  const OTHER_CHOICES = [
    ['compare', 'Compare models or agents…'],
    ['gguf', 'Run a model in this tab…'],
  ] as const;
</script>

<Popover menu="Models">
  {#snippet trigger(attributes)}
    <Button
      {...attributes}
      aria-label="Model: {name}"
      onclick={() => Promise.all([connection.check(), connection.named.check()])}
    >
      {#if current?.cloud}<Icon of={Cloud} size={15} />{/if}
      <span class="name clip">{name}</span>
      <Icon of={ChevronDown} size={15} />
    </Button>
  {/snippet}
  {#snippet children(close)}
    <ModelList
      {current}
      onpick={(model) => {
        session.chooseModel(model);
        close();
      }}
    />
    {#each OTHER_CHOICES as [overlay, label] (overlay)}
      <MenuItem
        onclick={() => {
          close();
          router.openOverlay(overlay);
        }}
      >
        {label}
      </MenuItem>
    {/each}
  {/snippet}
</Popover>

<style>
  .name {
    max-width: min(220px, 20vw);
  }
</style>
