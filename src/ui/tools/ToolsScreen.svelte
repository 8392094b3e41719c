<script lang="ts">
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Menu from '../kit/Menu.svelte';
  import LibraryScreen from '../library/LibraryScreen.svelte';
  import McpServers from '../settings/McpServers.svelte';
  import { useApp } from '../state/app';
  import { createTool } from '../state/library/new-tool';
  import Gallery from './Gallery.svelte';
  import PasteSchema from './PasteSchema.svelte';
  import SavedTests from './SavedTests.svelte';
  import ToolEditor from './ToolEditor.svelte';

  const app = useApp();
  const labels = {
    title: 'Tools',
    create: 'New tool',
    switchHint: 'Enabled tools are offered in new chats.',
    empty:
      'A tool is a function in TypeScript, JavaScript or Python that a model can call. It runs in a sandbox, and reaches only what you grant it. Write one, or import a file.',
  };

  const DIALOGS = ['Gallery', 'Start from a schema', 'MCP servers', 'Run all tests'] as const;
  let dialog = $state<(typeof DIALOGS)[number]>();
  const onclose = (): undefined => (dialog = undefined);
</script>

<LibraryScreen
  kind="tools"
  {labels}
  entries={app.library.tools}
  summarize={({ description }) => description}
  listTags={({ tags = [] }) => tags}
  create={() => createTool(app.library)}
>
  <Menu
    label="More for tools"
    commands={DIALOGS.map((name) => ({ name, run: () => (dialog = name) }))}
  />
  {#snippet editor(entry)}<ToolEditor {entry} />{/snippet}
</LibraryScreen>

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
