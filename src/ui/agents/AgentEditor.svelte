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
  import Section from '../kit/Section.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import { useApp } from '../state/app';
  import AgentForm from './AgentForm.svelte';
  import DefinitionEditor from './DefinitionEditor.svelte';
  import Variables from './Variables.svelte';

  const { entry }: { entry: Entry<Agent> } = $props();
  const { library, connection, sandbox } = useApp();
  const agent = $derived(entry.definition);
  const gaps = $derived(
    findMissingReferences({ ...EMPTY_BUNDLE, agents: [agent] }, library, connection.models),
  );

  const troupes = $derived(
    library.scenarios
      .map(({ key, definition }) => ({ key, ...resolveScenario(library, definition, [entry.key]) }))
      .filter(({ agents }) => agents.includes(agent)),
  );
  let chosen = $state(untrack(() => troupes[0]?.key ?? ''));
  const troupe = $derived(troupes.find(({ key }) => key === chosen));
  let tried = $state.raw<JsonObject>();
  let speech = $state.raw<RenderedTemplates>();

  $effect(() => {
    const given = [agent, troupe, [], isJsonObject(tried) ? tried : {}] as const;
    return afterTyping(
      async () => renderTemplates(await sandbox(), ...given),
      (result) => (speech = result),
    );
  });

  /** Scenarios follow a new name once it is whole, and not through every name on the way to it. */
  let known = untrack(() => ({ key: entry.key, name: agent.name }));
  function followName(): void {
    const { key, name: before } = known;
    const { name = before } = library.agents.find((other) => other.key === key)?.definition ?? {};
    known = { key, name };
    if (name === before || library.agents.some(({ definition }) => definition.name === before))
      return;
    void library.save(
      'scenarios',
      ...library.scenarios.map((one) => ({
        ...one,
        definition: withAgentRenamed(one.definition, before, name),
      })),
    );
  }
  onDestroy(followName);

  const PARTS = [
    ['greeting', 'Greeting'],
    ['return_greeting', 'Return greeting'],
    ['prompt', 'Prompt'],
  ] as const;
</script>

<svelte:document onfocusout={followName} />

<DefinitionEditor noun="agent" {entry} read={readAgent}>
  {#snippet form(props)}<AgentForm {...props} {speech} />{/snippet}
  {#if gaps.length > 0}<Section>
      <Warnings warnings={gaps.map(describeMissingReference)} />
    </Section>{/if}
  <Section title="Preview">
    {#if troupes.length > 0}
      <Choice
        label="In the scenario"
        options={{
          '': 'None',
          ...Object.fromEntries(troupes.map(({ key, scenario }) => [key, scenario.name])),
        }}
        bind:value={chosen}
      />
    {/if}
    <Variables label="Values to try" bind:value={tried} />
    {#each PARTS as [key, label] (key)}
      {@const part = speech?.[key]}
      {@const guide = key === 'prompt' && troupe ? describeHandoffs(agent, troupe) : ''}
      {@const text = [part?.ok && part.value, guide].filter(Boolean).join('\n\n')}
      {#if part && (text || !part.ok)}
        <div role="group" aria-label="{label}, rendered">
          <p class="caption">{label}</p>
          {#if part.ok}<LongText {text} />{:else}<p class="bad">{part.message}</p>{/if}
        </div>
      {/if}
    {/each}
  </Section>
</DefinitionEditor>
