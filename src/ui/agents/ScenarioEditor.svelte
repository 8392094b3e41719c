<script lang="ts">
  import { readScenario } from '../../scenarios/read';
  import type { Scenario } from '../../scenarios/scenario';
  import { listScenarioWarnings } from '../../scenarios/warnings';
  import { resolveScenario } from '../../workbench/library/agents';
  import type { Entry } from '../../workbench/library/library';
  import Section from '../kit/Section.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import { useApp } from '../state/app';
  import DefinitionEditor from './DefinitionEditor.svelte';
  import Graph from './Graph.svelte';
  import ScenarioForm from './ScenarioForm.svelte';

  const { entry }: { entry: Entry<Scenario> } = $props();
  const { library, chats } = useApp();
  const resolved = $derived(resolveScenario(library, entry.definition));
  const names = $derived(resolved.agents.map(({ name }) => name));
  const openSession = $derived(
    chats.current?.agent.selection?.scenario?.key === entry.key ? chats.current : undefined,
  );
  const active = $derived(openSession?.agent.entry?.definition.name ?? names[0]);
</script>

<DefinitionEditor noun="scenario" {entry} read={readScenario}>
  {#snippet form(props)}<ScenarioForm {...props} {names} />{/snippet}
  <Section title="Graph">
    {#if active}
      <Graph {resolved} {active} />
      <p class="small">
        {active}
        {openSession && !openSession.isNew
          ? `is the active agent in “${openSession.chat.title}”`
          : 'starts'}.
      </p>
    {:else}
      <p class="muted">This scenario has no enabled agent.</p>
    {/if}
    <Warnings warnings={listScenarioWarnings(resolved)} />
  </Section>
</DefinitionEditor>
