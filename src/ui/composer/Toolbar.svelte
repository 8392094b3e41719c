<!-- The composer's controls for attachments, agents, tools, policies and options. -->
<script lang="ts">
  import { FolderUp, Paperclip, SlidersHorizontal } from 'lucide';
  import Button from '../kit/Button.svelte';
  import FileButton from '../kit/FileButton.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { readCommandToken } from '../state/runtime/command-token';
  import AgentChip from './AgentChip.svelte';
  import SwitchMenu from './SwitchMenu.svelte';

  const { session }: { session: Session } = $props();
  const { chats, connection, preferences } = useApp();
  const { draft } = $derived(session);
  const hasMcpServers = $derived(
    !!preferences.values.mcpServers?.length || (!!connection.status && !!readCommandToken()),
  );
</script>

<FileButton
  variant="quiet"
  label="Attach files"
  icon={Paperclip}
  multiple
  onchoose={(files) => draft.attach(files)}
/>
<span class="folder">
  <FileButton
    variant="quiet"
    label="Attach a folder"
    icon={FolderUp}
    webkitdirectory
    onchoose={(files) => draft.attach(files)}
  />
</span>
{#if hasMcpServers}
  <Lazy module={import('../mcp/OfferButton.svelte')}>
    {#snippet children({ default: OfferButton })}<OfferButton {draft} />{/snippet}
  </Lazy>
{/if}
<AgentChip {session} />
<SwitchMenu {session} kind="tools" />
<SwitchMenu {session} kind="policies" />
<Button
  variant="quiet"
  icon={SlidersHorizontal}
  label="Options"
  onclick={() => chats.pane.show('Options')}
/>
<span class="grow"></span>
{#if session.model && (connection.status ?? session.model.serverName) && session.branch.isLoaded}
  {@const model = session.model}
  <Lazy module={import('./ContextGauge.svelte')}>
    {#snippet children({ default: ContextGauge })}<ContextGauge {session} {model} />{/snippet}
  </Lazy>
{/if}

<style>
  .folder {
    display: contents;

    /* A phone cannot choose a folder. */
    @media (pointer: coarse) {
      display: none;
    }
  }
</style>
