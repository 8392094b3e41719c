<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import { EMPTY_BUNDLE } from '../../exchange/paddock/bundle';
  import { isJsonObject, type JsonObject } from '../../formats/json';
  import { describeHandoffs } from '../../scenarios/handoffs';
  import { readAgent } from '../../scenarios/read';
  import { withAgentRenamed, type Agent } from '../../scenarios/scenario';
  import { renderTemplates, type RenderedTemplates } from '../../scenarios/templates';
  import { resolveScenario } from '../../workbench/library/agents';
  import type { Entry } from '../../workbench/library/library';
  import {
    describeMissingReference,
    findMissingReferences,
  } from '../../workbench/sharing/missing-references';
  import { afterTyping } from '../kit/after-typing';
  import Choice from '../kit/Choice.svelte';
  import LongText from '../kit/LongText.svelte';
  import AgentDocuments from '../documents/AgentDocuments.svelte';
  import Section from '../kit/Section.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import { useApp } from '../state/app';
  import AgentForm from './AgentForm.svelte';
  import DefinitionEditor from './DefinitionEditor.svelte';
  import Variables from './Variables.svelte';

  const { entry }: { entry: Entry<Agent> } = $props();
  const { library, connection, sandbox } = useApp();
  const agent = $derived(entry.definition);
  const missingReferences = $derived(
    findMissingReferences({ ...EMPTY_BUNDLE, agents: [agent] }, library, connection.models),
  );

  const scenarios = $derived(
    library.scenarios
      .map(({ key, definition }) => ({ key, ...resolveScenario(library, definition, [entry.key]) }))
      .filter(({ agents }) => agents.includes(agent)),
  );
  let chosen = $state(untrack(() => scenarios[0]?.key ?? ''));
  const resolved = $derived(scenarios.find(({ key }) => key === chosen));
  let testValues = $state.raw<JsonObject>();
  let speech = $state.raw<RenderedTemplates>();

  $effect(() => {
    const renderArgs = [agent, resolved, [], isJsonObject(testValues) ? testValues : {}] as const;
    return afterTyping(
      async () => renderTemplates(await sandbox(), ...renderArgs),
      (result) => (speech = result),
    );
  });

  /** Scenarios take over a new name when the field loses the focus, and not on every keystroke. */
  let known = untrack(() => ({ key: entry.key, name: agent.name }));
  function renameInScenarios(): void {
    const { key, name: before } = known;
    const { name = before } = library.agents.find((other) => other.key === key)?.definition ?? {};
    known = { key, name };
    if (name === before || library.agents.some(({ definition }) => definition.name === before))
      return;
    void library.save(
      'scenarios',
      ...library.scenarios.map((scenario) => ({
        ...scenario,
        definition: withAgentRenamed(scenario.definition, before, name),
      })),
    );
  }
  onDestroy(renameInScenarios);

  const PARTS = [
    ['greeting', 'Greeting'],
    ['return_greeting', 'Return greeting'],
    ['prompt', 'Prompt'],
  ] as const;
</script>

<svelte:document onfocusout={renameInScenarios} />

<DefinitionEditor noun="agent" {entry} read={readAgent}>
  {#snippet form(props)}<AgentForm {...props} {speech} />{/snippet}
  {#if missingReferences.length > 0}<Section>
      <Warnings warnings={missingReferences.map(describeMissingReference)} />
    </Section>{/if}
  <Section title="Preview">
    {#if scenarios.length > 0}
      <Choice
        label="In the scenario"
        options={{
          '': 'None',
          ...Object.fromEntries(scenarios.map(({ key, scenario }) => [key, scenario.name])),
        }}
        bind:value={chosen}
      />
    {/if}
    <Variables label="Values to try" bind:value={testValues} />
    {#each PARTS as [key, label] (key)}
      {@const part = speech?.[key]}
      {@const guide = key === 'prompt' && resolved ? describeHandoffs(agent, resolved) : ''}
      {@const text = [part?.ok && part.value, guide].filter(Boolean).join('\n\n')}
      {#if part && (text || !part.ok)}
        <div role="group" aria-label="{label}, rendered">
          <p class="caption">{label}</p>
          {#if part.ok}<LongText {text} />{:else}<p class="bad">{part.message}</p>{/if}
        </div>
      {/if}
    {/each}
  </Section>
  {#key entry.key}<AgentDocuments {entry} />{/key}
</DefinitionEditor>
