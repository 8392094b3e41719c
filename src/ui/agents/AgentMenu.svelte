<script lang="ts">
  import type { Settings } from '../../agent';
  import { resolveScenario } from '../../workbench/library/agents';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { toHref } from '../state/navigation/router.svelte';
  import Graph from './Graph.svelte';

  const { session, close }: { session: Session; close: () => void } = $props();
  const { library } = useApp();
  const { settings } = $derived(session.chat);
  const { selection, entry } = $derived(session.agent);
  const scenario = $derived(selection?.scenario);

  function choose(choice: Settings): void {
    session.configure({ scenario: undefined, agent: undefined, oneModel: undefined, ...choice });
    close();
  }
</script>

{#snippet option(name: string, description: string | undefined, choice: Settings)}
  <button
    type="button"
    class="item"
    aria-current={choice.scenario === settings.scenario && choice.agent === settings.agent}
    onclick={() => choose(choice)}
  >
    <span class="grow">{name}<span class="small clip">{description}</span></span>
  </button>
{/snippet}

{#if session.chat.leaf === null && !session.busy}
  {@render option('Default agent', "The chat's own prompt and tools", {})}
  {#each ['scenarios', 'agents'] as const as kind (kind)}
    {@const entries = library[kind].filter(({ enabled }) => enabled)}
    {#if entries.length > 0}<p class="caption">
        {kind === 'agents' ? 'One agent' : 'A scenario'}
      </p>{/if}
    {#each entries as { key, definition: { name, description } } (key)}
      {@render option(name, description, kind === 'agents' ? { agent: name } : { scenario: name })}
    {/each}
  {/each}
{:else}
  {#if scenario}
    <div class="graph">
      <Graph
        resolved={resolveScenario(library, scenario.definition, session.chat.cast)}
        active={entry?.definition.name}
      />
    </div>
    <a class="item" href={toHref({ screen: 'scenarios', id: scenario.key })}>
      Edit the scenario {scenario.definition.name}
    </a>
  {/if}
  <a class="item" href={toHref({ screen: 'agents', id: entry?.key })}>
    Edit {entry?.definition.name ?? 'the agents'}
  </a>
{/if}

<style>
  p {
    padding: 8px 9px 2px;
  }

  .small {
    display: block;
    font-weight: 400;
  }

  .graph {
    width: min(400px, 100vw - 30px);
  }
</style>
