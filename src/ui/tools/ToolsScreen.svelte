<script lang="ts">
  import { isSkill } from '../../tools/tool';
  import { describeStarterGroup } from '../../workbench/library/starters';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Menu from '../kit/Menu.svelte';
  import Page from '../kit/Page.svelte';
  import ScreenHeader from '../kit/ScreenHeader.svelte';
  import Section from '../kit/Section.svelte';
  import LibraryScreen from '../library/LibraryScreen.svelte';
  import McpServers from '../mcp/McpServers.svelte';
  import FolderInput from '../sharing/FolderInput.svelte';
  import { useApp } from '../state/app';
  import { createSkill, createTool } from '../state/library/new-tool';
  import FirstTool from './FirstTool.svelte';
  import Gallery from './Gallery.svelte';
  import PasteSchema from './PasteSchema.svelte';
  import SavedTests from './SavedTests.svelte';
  import ToolEditor from './ToolEditor.svelte';
  import ToolTabs from './ToolTabs.svelte';

  const app = useApp();
  const labels = {
    title: 'Tools',
    create: 'New tool',
    switchHint: 'Enabled tools are offered in new chats.',
    empty:
      'A tool is a function in TypeScript, JavaScript or Python that a model can call. It runs in a sandbox, and reaches only what you grant it. Write one, or import a file.',
  };
  const SKILL_LABELS = {
    title: 'Tools',
    create: 'New skill',
    switchHint: 'Enabled skills are offered in new chats.',
    empty:
      'A skill is a folder with instructions in SKILL.md, which a model loads when a task needs them. Its JavaScript and Python scripts run in the sandbox. Write one, read a folder, or import a ZIP.',
  };
  const { screen } = $derived(app.router.route);

  const DIALOGS = ['Gallery', 'Start from a schema', 'MCP servers', 'Run all tests'] as const;
  let dialog = $state<(typeof DIALOGS)[number]>();
  const onclose = (): undefined => (dialog = undefined);
</script>

{#if screen === 'mcp'}
  <ScreenHeader title="Tools" />
  <ToolTabs />
  <Page><Section title="MCP servers"><McpServers /></Section></Page>
{:else}
  {@const isSkills = screen === 'skills'}
  {#key isSkills}
    <LibraryScreen
      kind="tools"
      screen={isSkills ? 'skills' : 'tools'}
      labels={isSkills ? SKILL_LABELS : labels}
      entries={app.library.tools.filter(({ definition }) => isSkill(definition) === isSkills)}
      summarize={({ description }) => description}
      listTags={({ tags = [] }) => tags}
      groupOf={({ key }) => describeStarterGroup(key)}
      create={() => (isSkills ? createSkill : createTool)(app.library)}
    >
      <FolderInput label="Read a folder of {isSkills ? 'skills' : 'tools'}" />
      {#if !isSkills}
        <Menu
          label="More for tools"
          commands={DIALOGS.map((name) => ({ name, run: () => (dialog = name) }))}
        />
      {/if}
      {#snippet introduction()}<FirstTool onbrowse={() => (dialog = 'Gallery')} />{/snippet}
      {#snippet below()}<ToolTabs />{/snippet}
      {#snippet editor(entry)}<ToolEditor {entry} />{/snippet}
    </LibraryScreen>
  {/key}
{/if}

{#if dialog === 'Gallery'}
  <Gallery {onclose} />
{:else if dialog === 'Start from a schema'}
  <PasteSchema {onclose} />
{:else if dialog}
  <Dialog title={dialog === 'MCP servers' ? dialog : 'Saved tests'} {onclose}>
    {#if dialog === 'MCP servers'}<McpServers />{:else}<SavedTests
        entries={app.library.tools}
        runsOnMount
      />{/if}
    {#snippet actions()}<Button onclick={onclose}>Close</Button>{/snippet}
  </Dialog>
{/if}
