<script lang="ts">
  import { Plus, RefreshCw } from 'lucide';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Section from '../kit/Section.svelte';
  import Switch from '../kit/Switch.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { DEMO } from '../state/connection/connection.svelte';
  import ToolEditor from './ToolEditor.svelte';

  const { session }: { session: Session } = $props();
  const app = useApp();
  const { library } = app;
  const { pane } = app.chats;
  const enabledTools = $derived(session.agent.tools);
  const agent = $derived(session.agent.entry?.definition);
  const entry = $derived(
    library.tools.find(({ key }) => key === pane.tool) ??
      (agent && enabledTools[0]) ??
      library.tools[0],
  );
  const prompt = $derived(session.branch.path.findLast(({ role }) => role === 'user'));
</script>

<Section>
  <div class="line">
    {#if entry}
      <select aria-label="Tool to edit" bind:value={() => entry.key, (key) => pane.edit(key)}>
        {#each library.tools as { key, definition } (key)}<option value={key}>
            {definition.name}
          </option>{/each}
      </select>
      {#if agent?.tools ?? agent?.tool_tags}<Badge>
          {enabledTools.includes(entry) ? 'A' : 'Not a'} tool of {agent.name}
        </Badge>{:else}<Switch
          label="On in this chat"
          checked={enabledTools.includes(entry)}
          onchange={(checked) => session.setEnabled([entry.key], checked)}
        />{/if}
    {:else}
      <p class="grow muted">There are no tools yet.</p>
    {/if}
    <Button icon={Plus} onclick={() => app.chats.addExampleTool(session)}>New tool</Button>
  </div>
</Section>

{#if entry}
  {#key pane.sample ?? entry.key}
    <ToolEditor {entry} {session} sample={entry.key === pane.tool ? pane.sample : undefined}>
      {#snippet children(args)}
        {#if prompt}
          <div>
            <Button
              icon={RefreshCw}
              disabled={session.busy}
              onclick={() => session.turns.runFrom(prompt.id)}
            >
              Run the turn again
            </Button>
          </div>
        {/if}
        {#if session.model?.name === DEMO.name && enabledTools.includes(entry)}
          <Button
            disabled={session.busy}
            onclick={() =>
              session.turns.send({
                content: `call ${entry.definition.name} ${args}`,
              })}
          >
            Have the demo call it
          </Button>
        {/if}
      {/snippet}
    </ToolEditor>
  {/key}
{/if}
