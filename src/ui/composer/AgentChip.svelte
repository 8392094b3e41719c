<script lang="ts">
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import Popover from '../kit/Popover.svelte';
  import type { Session } from '../state/chat/session.svelte';

  const { session }: { session: Session } = $props();
  const { settings, leaf } = $derived(session.chat);
  const name = $derived(
    session.agent.entry?.definition.name ?? settings.scenario ?? settings.agent,
  );
</script>

{#if name ?? leaf === null}
  <Popover side="above">
    {#snippet trigger(attributes)}
      <Button {...attributes} variant="chip" aria-label="Agent: {name ?? 'default'}">
        <span class="clip">{name ?? 'Default agent'}</span>
      </Button>
    {/snippet}
    {#snippet children(close)}
      <Lazy module={import('../agents/AgentMenu.svelte')}>
        {#snippet children({ default: AgentMenu })}<AgentMenu {session} {close} />{/snippet}
      </Lazy>
    {/snippet}
  </Popover>
{/if}

<style>
  span {
    max-width: 20ch;
  }
</style>
