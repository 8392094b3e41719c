<script lang="ts">
  import { untrack } from 'svelte';
  import type { ToolEntry } from '../../../workbench/library/library';
  import { serverName } from '../../../workbench/library/mcp-entries';
  import Switch from '../../kit/Switch.svelte';
  import { useApp } from '../../state/app';
  import { sortEnabledFirst, type SwitchListProps } from './switch-list';
  import SwitchList from './SwitchList.svelte';
  import SwitchRow from './SwitchRow.svelte';

  const { session, enabledKeys, close }: SwitchListProps = $props();
  const { library, chats } = useApp();
  const agent = $derived(session.agent.entry?.definition);
  /** An agent's own list of tools cannot be changed from a chat. */
  const isFixed = $derived(!!(agent?.tools ?? agent?.tool_tags));
  const caption = $derived.by(() => {
    if (isFixed) return `The tools of ${agent?.name}`;
    return library.tools.length > 0 ? 'On in this chat' : 'There are no tools yet';
  });

  /** The order is that of the moment of opening, so that a row does not move when it is switched. */
  const keysAtOpening = untrack(() => enabledKeys);
  const tools = $derived(sortEnabledFirst(library.tools, keysAtOpening));
  /** An MCP server's tools are listed together, in the place of the first of them. */
  const rows = $derived(
    isFixed
      ? session.agent.tools
      : tools.filter(({ key, mcp }) => !mcp || toolsOfServer(mcp.address)[0]?.key === key),
  );

  function toolsOfServer(address: string): ToolEntry[] {
    return tools.filter(({ mcp }) => mcp?.address === address);
  }

  function edit(key: string): void {
    close();
    chats.pane.edit(key);
  }
</script>

{#snippet toolRow({ key, definition: { name } }: ToolEntry)}
  <SwitchRow {name} onedit={() => edit(key)}>
    {#if !isFixed}
      <Switch
        label={name}
        checked={enabledKeys.includes(key)}
        onchange={(checked) => session.setEnabled([key], checked)}
      />
    {/if}
  </SwitchRow>
{/snippet}

{#snippet serverRows(address: string)}
  {@const name = serverName(address)}
  {@const entries = toolsOfServer(address)}
  {@const keys = entries.map(({ key }) => key)}
  {@const enabledCount = keys.filter((key) => enabledKeys.includes(key)).length}
  <div class="line server">
    <Switch
      label="The tools of {name}"
      checked={enabledCount > 0}
      onchange={(checked) => session.setEnabled(keys, checked)}
    />
    <strong class="grow clip">{name}</strong>
    <span class="small">{enabledCount} of {keys.length}</span>
  </div>
  <div class="tools" role="group" aria-label={name}>
    {#each entries as entry (entry.key)}{@render toolRow(entry)}{/each}
  </div>
{/snippet}

<SwitchList {caption}>
  {#each rows as entry (entry.key)}
    {#if entry.mcp && !isFixed}
      {@render serverRows(entry.mcp.address)}
    {:else}
      {@render toolRow(entry)}
    {/if}
  {/each}
  {#snippet footer()}
    <div class="line">
      <Switch
        label="Code mode"
        checked={!!session.chat.settings.codeMode}
        onchange={(codeMode) => session.configure({ codeMode })}
      />
      <span>
        Code mode<br /><span class="small">The model may call the tools from one script.</span>
      </span>
    </div>
  {/snippet}
</SwitchList>

<style>
  .server {
    padding: 6px;
  }

  .tools {
    padding-left: 16px;
  }
</style>
