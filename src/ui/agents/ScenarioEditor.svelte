<script lang="ts">
  import { readScenario } from '../../scenarios/read';
  import type { Scenario } from '../../scenarios/scenario';
  import { warningsFor } from '../../scenarios/warnings';
  import { resolveScenario } from '../../workbench/library/agents';
  import type { Entry } from '../../workbench/library/library';
  import { useApp } from '../app';
  import Section from '../kit/Section.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import Editor from './Editor.svelte';
  import Graph from './Graph.svelte';
  import ScenarioForm from './ScenarioForm.svelte';

  const { entry }: { entry: Entry<Scenario> } = $props();
  const { library, chats } = useApp();
  const troupe = $derived(resolveScenario(library, entry.definition));
  const names = $derived(troupe.agents.map(({ name }) => name));
  const open = $derived(
    chats.current?.casting.lineup?.scenario?.key === entry.key ? chats.current : undefined,
  );
  const active = $derived(open?.casting.active?.definition.name ?? names[0]);
</script>

<Editor noun="scenario" {entry} read={readScenario}>
  {#snippet form(props)}<ScenarioForm {...props} {names} />{/snippet}
  <Section title="Graph">
    {#if active}
      <Graph {troupe} {active} />
      <p class="small">
        {active}
        {open && !open.isNew ? `has the word in “${open.chat.title}”` : 'starts'}.
      </p>
    {:else}
      <p class="muted">It has no agent that is switched on.</p>
    {/if}
    <Warnings warnings={warningsFor(troupe)} />
  </Section>
</Editor>
