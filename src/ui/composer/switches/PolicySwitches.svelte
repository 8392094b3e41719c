<script lang="ts">
  import { Plus } from 'lucide';
  import { untrack } from 'svelte';
  import Badge from '../../kit/Badge.svelte';
  import Button from '../../kit/Button.svelte';
  import Switch from '../../kit/Switch.svelte';
  import { useApp } from '../../state/app';
  import { createPolicy } from '../../state/library/new-policy';
  import { sortEnabledFirst, type SwitchListProps } from './switch-list';
  import SwitchList from './SwitchList.svelte';
  import SwitchRow from './SwitchRow.svelte';

  const { session, enabledKeys, close }: SwitchListProps = $props();
  const { library, chats, router } = useApp();
  const agent = $derived(session.agent.entry?.definition);
  /** The order is that of the moment of opening, so that a row does not move when it is switched. */
  const keysAtOpening = untrack(() => enabledKeys);
  /** The tool that was last opened beside the chat. */
  const editedTool = $derived(
    library.tools.find(({ key }) => key === chats.pane.tool)?.definition.name,
  );

  function edit(key: string): void {
    close();
    router.go({ screen: 'policies', id: key });
  }
</script>

<SwitchList caption={library.policies.length > 0 ? 'On in this chat' : 'There are no policies yet'}>
  {#each sortEnabledFirst(library.policies, keysAtOpening) as { key, definition } (key)}
    {@const isEnabled = enabledKeys.includes(key)}
    <SwitchRow name={definition.id} onedit={() => edit(key)}>
      {#if isEnabled && agent?.policies?.includes(definition.id)}
        <Badge>{agent.name}</Badge>
      {:else}
        <Switch
          label={definition.id}
          checked={isEnabled}
          onchange={(checked) => session.setEnabled([key], checked)}
        />
      {/if}
    </SwitchRow>
  {/each}
  {#snippet footer()}
    <Button variant="quiet" icon={Plus} onclick={() => edit(createPolicy(library, editedTool))}>
      {editedTool ? `New policy for ${editedTool}` : 'New policy'}
    </Button>
    {#if session.chat.waivers?.length}
      <div class="line">
        <span class="small grow">You have always allowed some calls that policies ask about.</span>
        <Button onclick={() => session.clearWaivers()}>Ask again</Button>
      </div>
    {/if}
  {/snippet}
</SwitchList>

<style>
  div {
    padding: 3px 6px;
  }
</style>
