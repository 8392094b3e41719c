<script lang="ts">
  import { Download, PanelRight } from 'lucide';
  import Button from '../kit/Button.svelte';
  import Menu from '../kit/Menu.svelte';
  import ScreenHeader from '../kit/ScreenHeader.svelte';
  import { listChatCommands } from '../palette/commands';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import ModelPicker from './ModelPicker.svelte';

  const { session }: { session: Session } = $props();
  const app = useApp();
  const { chats, router } = app;
</script>

<ScreenHeader title={session.isNew ? 'Chat' : session.chat.title.trim() || 'Untitled'}>
  <ModelPicker {session} />
  {#if !session.isNew}
    <Button icon={Download} aria-label="Export" onclick={() => router.openOverlay('export')}>
      <span>Export</span>
    </Button>
    <Menu label="This chat" commands={listChatCommands(app, session)} />
  {/if}
  {#if !chats.pane.isOpen}
    <Button icon={PanelRight} aria-label="Editor" onclick={() => chats.pane.open()}>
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
