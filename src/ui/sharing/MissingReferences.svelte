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

  const definitions = <T extends Definition>(arrivals: ImportItem<T>[]): T[] =>
    arrivals.map(({ entry }) => entry.definition);
  const gaps = $derived(
    findMissingReferences(
      {
        tools: definitions(review.tools),
        policies: definitions(review.policies),
        agents: definitions(review.agents),
        scenarios: definitions(review.scenarios),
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
      fate: 'A name from a cloud gives way to the model of the chat, unless you pick one.',
    },
    {
      kind: 'prompt',
      icon: FileText,
      nouns: ['prompt file', 'prompt files'],
      fate: "Paste a prompt, or the agent's description stands in.",
    },
    {
      kind: 'tool',
      icon: Wrench,
      nouns: ['tool', 'tools'],
      fate: 'One that is left out stays on its agent, and is offered once a tool has that name.',
    },
    {
      kind: 'policy',
      icon: Shield,
      nouns: ['policy', 'policies'],
      fate: 'An agent does not answer while one of its policies is missing.',
    },
  ] as const;
  const groups = $derived(
    GROUPS.map((group) => ({
      ...group,
      members: gaps.filter(({ kind }) => kind === group.kind),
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
  <h3 class="caption">Named, but not here</h3>
  <div>
    {#each groups as { kind, icon, nouns: [one, many], fate, members }, index (kind)}
      <Row
        {icon}
        name={countOf(members.length, one, many)}
        gist={members.map(({ name }) => name).join(', ')}
        joinsAbove={index > 0}
        joinsBelow={index < groups.length - 1}
      >
        <p class="small">{fate}</p>
        <div class={kind === 'prompt' ? 'stack' : 'pair'}>
          {#each members as gap (gap.name)}
            {@const key = referenceKey(gap)}
            {@const hint = gap.neededBy.join(', ')}
            {@const set = (value: string): unknown => (mapping = { ...mapping, [key]: value })}
            {#if kind === 'prompt'}
              <TextArea label={gap.name} {hint} mono bind:value={() => mapping[key] ?? '', set} />
            {:else if kind === 'policy'}
              <p><code>{gap.name}</code>, for {hint}</p>
            {:else}
              {@const usual = gap.isKept ? gap.name : ''}
              <Choice
                label={gap.name}
                hint="For {hint}"
                options={{ ...options[kind], ...(usual && { [usual]: 'Keep this name' }) }}
                bind:value={() => mapping[key] ?? usual, set}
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
