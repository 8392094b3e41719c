<script lang="ts">
  import { untrack } from 'svelte';
  import Composer from '../composer/Composer.svelte';
  import Obstacles from '../composer/Obstacles.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import ScreenHeader from '../kit/ScreenHeader.svelte';
  import { useApp } from '../state/app';
  import { useImportOffers } from '../state/import/offer.svelte';
  import Transcript from '../transcript/Transcript.svelte';
  import Welcome from '../welcome/Welcome.svelte';
  import ChatHeader from './ChatHeader.svelte';

  /** `isPainted` is false until the page's first frame is on screen. */
  const { isPainted }: { isPainted: boolean } = $props();
  const { chats, router } = useApp();
  const DIALOGS = {
    rename: () => import('./RenameDialog.svelte'),
    export: () => import('../sharing/ExportDialog.svelte'),
    gguf: () => import('../models/AddModelDialog.svelte'),
    compare: () => import('../compare/CompareDialog.svelte'),
    replay: () => import('../replay/ReplayDialog.svelte'),
  };
  const offers = useImportOffers();
  let dropping = $state(false);
  let column = $state<HTMLElement>();
  const turn = $derived(chats.current?.questions.current ?? chats.current?.busy);

  // On a narrow screen the pane covers the chat, so it closes when a turn starts or asks a
  // question.
  $effect(() => {
    if (turn && untrack(() => chats.pane.isOpen) && !column?.offsetParent) chats.pane.close();
  });

  /** Files dropped on the chat are attached. `ImportTarget` handles files dropped anywhere else. */
  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    dropping = event.type === 'dragover';
    if (event.type !== 'drop') return;
    // The browser gives the entries only while the event is being handled.
    const entries = [...event.dataTransfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
    const files = entries.some(({ isDirectory }) => isDirectory)
      ? import('../browser/dropped-folder').then(({ listDroppedFiles }) =>
          listDroppedFiles(entries),
        )
      : [...event.dataTransfer.files];
    chats.current?.draft.attach(files, offers);
  }
</script>

{#if chats.current}
  {@const session = chats.current}
  <div
    class="screen"
    class:with-pane={chats.pane.isOpen}
    role="presentation"
    ondragover={onDrag}
    ondragleave={onDrag}
    ondrop={onDrag}
    ondropcapture={() => (dropping = false)}
  >
    <div class="chat" class:dropping bind:this={column}>
      {#if isPainted}<ChatHeader {session} />{:else}<header></header>{/if}
      {#key session}
        <Transcript {session}>
          {#if session.chat.leaf === null && session.agent.selection}
            <Lazy module={import('../welcome/AgentWelcome.svelte')}>
              {#snippet children({ default: AgentWelcome })}<AgentWelcome {session} />{/snippet}
            </Lazy>
          {:else if session.chat.leaf === null && isPainted}
            <Welcome {session} />
          {/if}
        </Transcript>
      {/key}
      <div class="foot stack">
        {#if isPainted}<Obstacles {session} />{/if}
        <Composer {session} {isPainted} />
      </div>
    </div>
    {#if chats.pane.isOpen}
      <Lazy module={import('./SidePane.svelte')}>
        {#snippet children({ default: SidePane })}<SidePane {session} />{/snippet}
      </Lazy>
    {/if}
  </div>
  {#if router.overlay && router.overlay !== 'palette'}
    <Lazy module={DIALOGS[router.overlay]()}>
      {#snippet children({ default: ChatDialog })}<ChatDialog
          {session}
          onclose={() => router.closeOverlay()}
        />{/snippet}
    </Lazy>
  {/if}
{:else if chats.isMissing}
  <ScreenHeader title="Chat not found" />
  <p class="missing muted">
    This chat is not in this browser. It was deleted, or made in another browser. To share a chat,
    export it as a file: a link does not carry it.
    <a href="#/">Start another.</a>
  </p>
{/if}

<style>
  .screen {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 0;
  }

  .with-pane {
    grid-template-columns: minmax(0, 1fr) clamp(400px, 41.4%, 720px);
  }

  .chat {
    --column: min(760px, 100% - clamp(24px, 10%, 72px));
    display: flex;
    flex-direction: column;
  }

  /* This element keeps the header's place in the first frame. */
  header {
    height: var(--header-height);
    border-bottom: 1px solid var(--line);
  }

  .dropping {
    outline: 2px dashed var(--accent);
    outline-offset: -6px;
  }

  .foot {
    width: var(--column);
    margin: 0 auto clamp(10px, 2.5dvh, 20px);
  }

  .missing {
    max-width: 46ch;
    margin: auto;
    padding: 16px;
    text-align: center;
  }

  @media (width < 1080px) {
    .with-pane {
      grid-template-columns: minmax(0, 1fr);

      .chat {
        display: none;
      }
    }
  }
</style>
