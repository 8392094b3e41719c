<script lang="ts">
  import { Box, FileText, Shield, Wrench } from 'lucide';
  import { countOf } from '../../formats/plural';
  import type { Definition } from '../../workbench/library/library';
  import type { ImportItem } from '../../workbench/sharing/import';
  import type { ImportSummary } from '../../workbench/sharing/import-summary';
  import {
    findMissingReferences,
    referenceKey,
    type ReferenceMapping,
  } from '../../workbench/sharing/missing-references';
  import Choice from '../kit/Choice.svelte';
  import { toOptions } from '../kit/options';
  import Row from '../kit/Row.svelte';
  import TextArea from '../kit/TextArea.svelte';
  import { useApp } from '../state/app';

  let { review, mapping = $bindable() }: { review: ImportSummary; mapping: ReferenceMapping } =
    $props();
  const { library, connection } = useApp();

  const listDefinitions = <T extends Definition>(items: ImportItem<T>[]): T[] =>
    items.map(({ entry }) => entry.definition);
  const missing = $derived(
    findMissingReferences(
      {
        tools: listDefinitions(review.tools),
        policies: listDefinitions(review.policies),
        agents: listDefinitions(review.agents),
        scenarios: listDefinitions(review.scenarios),
      },
      library,
      connection.models,
    ),
  );

  const GROUPS = [
    {
      kind: 'model',
      icon: Box,
      nouns: ['model', 'models'],
      advice: "The chat's model replaces a cloud provider's model, unless you pick another.",
    },
    {
      kind: 'prompt',
      icon: FileText,
      nouns: ['prompt file', 'prompt files'],
      advice: "Paste a prompt. Otherwise the agent's description is used.",
    },
    {
      kind: 'tool',
      icon: Wrench,
      nouns: ['tool', 'tools'],
      advice:
        'A tool that is left out stays in the list of its agent, and is offered once a tool has that name.',
    },
    {
      kind: 'policy',
      icon: Shield,
      nouns: ['policy', 'policies'],
      advice: 'An agent does not answer while one of its policies is missing.',
    },
  ] as const;
  const groups = $derived(
    GROUPS.map((group) => ({
      ...group,
      members: missing.filter(({ kind }) => kind === group.kind),
    })).filter(({ members }) => members.length > 0),
  );
  const options = $derived({
    tool: {
      '': 'Leave it out',
      ...toOptions(library.tools.map(({ definition }) => definition.name)),
    },
    model: { '': "The chat's model", ...toOptions(connection.models.map(({ name }) => name)) },
  });
</script>

{#if groups.length > 0}
  <h3 class="caption">Missing references</h3>
  <div>
    {#each groups as { kind, icon, nouns: [singular, plural], advice, members }, index (kind)}
      <Row
        {icon}
        name={countOf(members.length, singular, plural)}
        summary={members.map(({ name }) => name).join(', ')}
        joinsAbove={index > 0}
        joinsBelow={index < groups.length - 1}
      >
        <p class="small">{advice}</p>
        <div class={kind === 'prompt' ? 'stack' : 'pair'}>
          {#each members as reference (reference.name)}
            {@const key = referenceKey(reference)}
            {@const hint = reference.neededBy.join(', ')}
            {@const set = (value: string): unknown => (mapping = { ...mapping, [key]: value })}
            {#if kind === 'prompt'}
              <TextArea
                label={reference.name}
                {hint}
                mono
                bind:value={() => mapping[key] ?? '', set}
              />
            {:else if kind === 'policy'}
              <p><code>{reference.name}</code>, for {hint}</p>
            {:else}
              {@const defaultValue = reference.isKept ? reference.name : ''}
              <Choice
                label={reference.name}
                hint="For {hint}"
                options={{
                  ...options[kind],
                  ...(defaultValue && { [defaultValue]: 'Keep this name' }),
                }}
                bind:value={() => mapping[key] ?? defaultValue, set}
              />
            {/if}
          {/each}
        </div>
      </Row>
    {/each}
  </div>
{/if}

<style>
  .stack,
  .pair {
    width: 100%;
  }
</style>
