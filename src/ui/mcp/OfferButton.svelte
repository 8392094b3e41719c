<script lang="ts">
  import { Plug } from 'lucide';
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import { useApp } from '../state/app';
  import type { DraftState } from '../state/chat/draft.svelte';

  const { draft }: { draft: DraftState } = $props();
  const { mcp } = useApp();
  let isOpen = $state(false);
</script>

<Button
  variant="quiet"
  icon={Plug}
  label="MCP prompts and resources"
  onclick={() => (isOpen = true)}
/>
{#if isOpen}
  <Lazy module={Promise.all([import('./OfferPicker.svelte'), mcp()])}>
    {#snippet children([{ default: OfferPicker }, loaded])}
      <OfferPicker mcp={loaded} {draft} onclose={() => (isOpen = false)} />
    {/snippet}
  </Lazy>
{/if}
