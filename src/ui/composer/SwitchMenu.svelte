<!-- A chip that counts the chat's tools or policies, and opens the list of their switches. -->
<script lang="ts">
  import { countOf } from '../../formats/plural';
  import { policiesForAgent } from '../../workbench/library/agents';
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import Popover from '../kit/Popover.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';

  const { session, kind }: { session: Session; kind: 'tools' | 'policies' } = $props();
  const { library } = useApp();
  const enabledKeys = $derived.by(() => {
    if (kind === 'tools') return session.agent.tools.map(({ key }) => key);
    const policies = policiesForAgent(library, session.chat, session.agent.entry?.definition);
    return policies.ok ? policies.value.map(({ key }) => key) : [];
  });
</script>

<Popover side="above">
  {#snippet trigger(attributes)}
    <Button {...attributes} variant="chip">
      {countOf(enabledKeys.length, kind === 'tools' ? 'tool' : 'policy', kind)}
    </Button>
  {/snippet}
  {#snippet children(close)}
    <Lazy
      module={kind === 'tools'
        ? import('./switches/ToolSwitches.svelte')
        : import('./switches/PolicySwitches.svelte')}
    >
      {#snippet children({ default: Switches })}
        <Switches {session} {enabledKeys} {close} />
      {/snippet}
    </Lazy>
  {/snippet}
</Popover>
