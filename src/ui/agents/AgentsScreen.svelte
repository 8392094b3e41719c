<script lang="ts">
  import type { Agent, Scenario } from '../../scenarios/scenario';
  import { unusedName, type Entry } from '../../workbench/library/library';
  import Menu from '../kit/Menu.svelte';
  import LibraryScreen from '../library/LibraryScreen.svelte';
  import { useApp } from '../state/app';
  import AgentEditor from './AgentEditor.svelte';
  import FolderInput from '../sharing/FolderInput.svelte';
  import ScenarioEditor from './ScenarioEditor.svelte';
  import AgentTabs from './AgentTabs.svelte';

  const { library, notices, router } = useApp();
  const kind = $derived(router.route.screen === 'scenarios' ? 'scenarios' : 'agents');
  const entries: readonly Entry<Agent | Scenario>[] = $derived(library[kind]);

  const KINDS = {
    agents: {
      create: 'New agent',
      switchHint: 'Enabled agents can be used in chats and scenarios.',
      empty:
        'An agent is a prompt, a model, tools and policies under one name. Write one, or read a folder of them.',
      example: { name: 'Assistant', prompt: 'You are {{ agent_name }}. Answer briefly.' },
    },
    scenarios: {
      create: 'New scenario',
      switchHint: 'Enabled scenarios can be used in chats.',
      empty:
        'In a scenario several agents share a chat, and hand it to each other. Write one, or read a folder of them.',
      example: { name: 'scenario', agents: [] },
    },
  };

  async function addSamples(): Promise<void> {
    if (await library.addMissingStarters())
      notices.show({ text: 'The library now has all the sample tools, policies and agents.' });
  }

  function create(): string {
    const { example } = KINDS[kind];
    return library.create(
      kind,
      { ...example, name: unusedName(library, kind, example.name) },
      true,
    );
  }
</script>

<LibraryScreen
  {kind}
  labels={{ ...KINDS[kind], title: 'Agents' }}
  {entries}
  summarize={({ description = '' }) => description}
  {create}
>
  <FolderInput label="Read a folder of agents" />
  <Menu label="More for agents" commands={[{ name: 'Add missing samples', run: addSamples }]} />
  {#snippet below()}<AgentTabs />{/snippet}
  {#snippet editor(entry)}
    {#if kind === 'agents'}<AgentEditor {entry} />{:else}<ScenarioEditor {entry} />{/if}
  {/snippet}
</LibraryScreen>
