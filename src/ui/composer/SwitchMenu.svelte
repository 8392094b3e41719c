<script lang="ts">
  import { Pencil, Plus } from 'lucide';
  import { untrack } from 'svelte';
  import { countOf } from '../../formats/plural';
  import { policiesForAgent } from '../../workbench/library/agents';
  import { definitionName, type Definition, type Entry } from '../../workbench/library/library';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Popover from '../kit/Popover.svelte';
  import Switch from '../kit/Switch.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { createPolicy } from '../state/library/new-policy';

  const { session, kind }: { session: Session; kind: 'tools' | 'policies' } = $props();
  const { library, chats, router } = useApp();
  const agent = $derived(session.agent.entry?.definition);
  /** An agent's own list of tools cannot be changed from a chat. */
  const isFixed = $derived(kind === 'tools' && !!(agent?.tools ?? agent?.tool_tags));
  const enabledKeys = $derived.by(() => {
    if (kind === 'tools') return session.agent.tools.map(({ key }) => key);
    const policies = policiesForAgent(library, session.chat, agent);
    return policies.ok ? policies.value.map(({ key }) => key) : [];
  });
  const caption = $derived.by(() => {
    if (isFixed) return `The tools of ${agent?.name}`;
    return library[kind].length > 0 ? 'On in this chat' : `There are no ${kind} yet`;
  });

  /** Enabled entries come first. Switching one does not move it, because the order does not follow `enabledKeys`. */
  function listEntries(): Entry<Definition>[] {
    const keys = untrack(() => enabledKeys);
    const entries: readonly Entry<Definition>[] = library[kind];
    const enabled = entries.filter(({ key }) => keys.includes(key));
    return isFixed ? enabled : [...enabled, ...entries.filter(({ key }) => !keys.includes(key))];
  }

  /** The tool that was last opened beside the chat. */
  const edited = $derived(
    library.tools.find(({ key }) => key === chats.pane.tool)?.definition.name,
  );
</script>

<Popover side="above">
  {#snippet trigger(attributes)}
    <Button {...attributes} variant="chip">
      {countOf(enabledKeys.length, kind === 'tools' ? 'tool' : 'policy', kind)}
    </Button>
  {/snippet}
  {#snippet children(close)}
    <p class="caption">
      {caption}
    </p>
    {#each listEntries() as { key, definition } (key)}
      {@const name = definitionName(definition, kind)}
      <div class="line">
        {#if kind === 'policies' && enabledKeys.includes(key) && agent?.policies?.includes(name)}
          <Badge>{agent.name}</Badge>
        {:else if !isFixed}
          <Switch
            label={name}
            checked={enabledKeys.includes(key)}
            onchange={(checked) => session.setEnabled(key, checked)}
          />
        {/if}
        <code class="grow clip">{name}</code>
        <Button
          variant="quiet"
          icon={Pencil}
          label="Edit {name}"
          onclick={() => {
            close();
            if (kind === 'tools') chats.pane.edit(key);
            else router.go({ screen: kind, id: key });
          }}
        />
      </div>
    {/each}
    {#if kind === 'tools'}
      <div class="line foot">
        <Switch
          label="Code mode"
          checked={!!session.chat.settings.codeMode}
          onchange={(codeMode) => session.configure({ codeMode })}
        />
        <span>
          Code mode<br /><span class="small">The model may call the tools from one script.</span>
        </span>
      </div>
    {:else}
      <div class="foot">
        <Button
          variant="quiet"
          icon={Plus}
          onclick={() => router.go({ screen: kind, id: createPolicy(library, edited) })}
        >
          {edited ? `New policy for ${edited}` : 'New policy'}
        </Button>
        {#if session.chat.waivers?.length}
          <div class="line">
            <span class="small grow">
              You have always allowed some calls that policies ask about.
            </span>
            <Button onclick={() => session.clearWaivers()}>Ask again</Button>
          </div>
        {/if}
      </div>
    {/if}
  {/snippet}
</Popover>

<style>
  p,
  div {
    padding: 3px 6px;
  }

  /* Keeps the focused row from scrolling under the sticky footer. */
  div :global(:is(button, input)) {
    scroll-margin-bottom: 80px;
  }

  .foot {
    position: sticky;
    bottom: -5px;
    background: var(--page);
    margin-top: 4px;
    padding-top: 7px;
    border-top: 1px solid var(--line);
  }
</style>
