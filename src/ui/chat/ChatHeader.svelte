<script lang="ts">
  import { Download, PanelRight } from 'lucide';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';
  import Menu from '../kit/Menu.svelte';
  import { chatCommands } from '../palette/commands';
  import ScreenHeader from '../shell/ScreenHeader.svelte';
  import ModelPicker from './ModelPicker.svelte';
  import type { Session } from './session.svelte';

  const { session }: { session: Session } = $props();
  const app = useApp();
  const { chats, router } = app;
</script>

<ScreenHeader title={session.isNew ? 'Chat' : session.chat.title.trim() || 'Untitled'}>
  <ModelPicker {session} />
  {#if !session.isNew}
    <Button icon={Download} aria-label="Export" onclick={() => (router.overlay = 'export')}>
      <span>Export</span>
    </Button>
    <Menu label="This chat" commands={chatCommands(app, session)} />
  {/if}
  {#if !chats.pane.open}
    <Button icon={PanelRight} aria-label="Editor" onclick={() => (chats.pane.open = true)}>
      <span>Editor</span>
    </Button>
  {/if}
</ScreenHeader>

<style>
  @media (width < 760px) {
    span {
      display: none;
    }
  }
</style>
