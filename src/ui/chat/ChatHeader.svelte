<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import PanelRight from '@lucide/svelte/icons/panel-right';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';
  import ScreenHeader from '../shell/ScreenHeader.svelte';
  import ModelPicker from './ModelPicker.svelte';
  import type { Session } from './session.svelte';

  const { session }: { session: Session } = $props();
  const { chats, library } = useApp();

  async function download(): Promise<void> {
    const { exportChat } = await import('../sharing/export');
    exportChat(session.chat, session.journal.tree.all(), library);
  }
</script>

<ScreenHeader title={session.isNew ? 'Chat' : session.chat.title.trim() || 'Untitled'}>
  <ModelPicker {session} />
  {#if !session.isNew}
    <Button icon={Download} aria-label="Export" onclick={download}><span>Export</span></Button>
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
