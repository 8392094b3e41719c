<script lang="ts">
  import { X } from 'lucide';
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { PANE_TABS } from '../state/navigation/pane.svelte';
  import Options from './Options.svelte';

  const { session }: { session: Session } = $props();
  const { pane } = useApp().chats;

  function close(): void {
    pane.close();
    session.focus();
  }
</script>

<section aria-label="Editor pane">
  <div class="line bar">
    <Tabs label="Pane" tabs={PANE_TABS} bind:current={() => pane.tab, (tab) => pane.show(tab)} />
    <Button variant="quiet" icon={X} label="Close the pane" onclick={close} />
  </div>
  <div class="panel" role="tabpanel" aria-label={pane.tab}>
    {#if pane.tab === 'Tool'}
      <Lazy module={import('../tools/ToolPane.svelte')}>
        {#snippet children({ default: ToolPane })}<ToolPane {session} />{/snippet}
      </Lazy>
    {:else if pane.tab === 'Options'}
      {#key session}<Options {session} />{/key}
    {:else if pane.tab === 'Files'}
      <Lazy module={import('../files/FilesPane.svelte')}>
        {#snippet children({ default: FilesPane })}{#key session}<FilesPane
              folder={session.folder}
              onattach={(file) => session.draft.attach([file])}
            />{/key}{/snippet}
      </Lazy>
    {:else}
      {@const tab = pane.tab}
      <Lazy module={import('../inspect/Inspector.svelte')}>
        {#snippet children({ default: Inspector })}{#key session}<Inspector
              {session}
              {tab}
            />{/key}{/snippet}
      </Lazy>
    {/if}
  </div>
</section>

<style>
  section,
  .panel {
    display: flex;
    flex-direction: column;
  }

  section {
    border-left: 1px solid var(--line);
    background: var(--pane);
  }

  .bar {
    flex: none;
    justify-content: space-between;
    height: 50px;
    padding: 0 12px 0 16px;
    border-bottom: 1px solid var(--line);
  }

  .panel {
    position: relative;
    flex: 1;
    overflow-y: auto;
  }
</style>
