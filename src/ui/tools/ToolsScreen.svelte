<script lang="ts">
  import { useApp } from '../app';
  import LibraryScreen from '../library/LibraryScreen.svelte';
  import { createTool } from './new-tool';
  import ToolEditor from './ToolEditor.svelte';

  const app = useApp();
  const words = {
    title: 'Tools',
    create: 'New tool',
    switches: 'A tool that is switched on here is offered in new chats.',
    empty:
      'A tool is a function in TypeScript or JavaScript that a model can call. It runs in a sandbox, so it can harm nothing. Write one, or import a file.',
  };
</script>

<LibraryScreen
  kind="tools"
  {words}
  entries={app.library.tools}
  summaryOf={({ description }) => description}
  create={() => createTool(app)}
>
  {#snippet editor(entry)}<ToolEditor {entry} />{/snippet}
</LibraryScreen>
