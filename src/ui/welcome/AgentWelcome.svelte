<script lang="ts">
  import { useApp } from '../state/app';
  import { renderGreeting } from '../state/chat/greeting';
  import type { Session } from '../state/chat/session.svelte';
  import Greeting from '../transcript/Greeting.svelte';
  import EmptyChat from './EmptyChat.svelte';

  const { session }: { session: Session } = $props();
  const { sandbox } = useApp();
  const { selection } = $derived(session.agent);
  const scenario = $derived(selection?.scenario?.definition);
  const definition = $derived(scenario ?? selection?.agents[0].definition);
</script>

<EmptyChat
  {session}
  title={[scenario?.icon, definition?.name].filter(Boolean).join(' ')}
  prompts={scenario?.suggestions ?? []}
>
  {#if definition?.description}<p class="muted">{definition.description}</p>{/if}
  {#await renderGreeting(sandbox, selection) then greeted}{#if greeted}<Greeting
        {...greeted}
      />{/if}{/await}
</EmptyChat>
