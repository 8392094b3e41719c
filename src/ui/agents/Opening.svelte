<script lang="ts">
  import { useApp } from '../app';
  import type { Session } from '../chat/session.svelte';
  import Start from '../chat/Start.svelte';
  import Greeting from '../transcript/Greeting.svelte';
  import { greetingOf } from './greeting';

  const { session }: { session: Session } = $props();
  const app = useApp();
  const { lineup } = $derived(session.casting);
  const scenario = $derived(lineup?.scenario?.definition);
  const about = $derived(scenario ?? lineup?.agents[0].definition);
</script>

<Start
  {session}
  title={[scenario?.icon, about?.name].filter(Boolean).join(' ')}
  prompts={scenario?.suggestions ?? []}
>
  {#if about?.description}<p class="muted">{about.description}</p>{/if}
  {#await greetingOf(app, lineup) then greeted}{#if greeted}<Greeting {...greeted} />{/if}{/await}
</Start>
