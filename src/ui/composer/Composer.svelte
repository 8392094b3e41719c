<script lang="ts">
  import { ArrowUp, Headphones, Mic, Paperclip, SlidersHorizontal, Square } from 'lucide';
  import Button from '../kit/Button.svelte';
  import FileButton from '../kit/FileButton.svelte';
  import { onSubmitKey } from '../kit/keys';
  import Lazy from '../kit/Lazy.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { toPastedFile, useImportOffers } from '../state/import/offer.svelte';
  import type { VoiceMode } from '../voice/voice.svelte';
  import AgentChip from './AgentChip.svelte';
  import SwitchMenu from './SwitchMenu.svelte';

  const { session }: { session: Session } = $props();
  const { chats, connection, notices } = useApp();
  const offers = useImportOffers();
  const { draft } = $derived(session);

  /** The microphone closes when another chat is shown. */
  let opened = $state.raw<{ session: Session; mode: VoiceMode }>();
  const mode = $derived(opened?.session === session ? opened.mode : undefined);
  const toggle = (wanted: VoiceMode): unknown =>
    (opened = mode === wanted ? undefined : { session, mode: wanted });

  $effect(() => {
    if (!mode) opened = undefined;
  });

  /** A text box is slow with more than this in it, so a longer paste becomes a file. */
  const MAX_PASTE_LENGTH = 200_000;

  function type(text: string): void {
    draft.set({ text });
    session.turns.clearError();
  }

  function onKey(event: KeyboardEvent): void {
    onSubmitKey(() => session.turns.sendDraft())(event);
    if (event.isComposing) return;
    if (event.key === 'Escape') void session.turns.stop();
    const last =
      event.key === 'ArrowUp' &&
      !draft.text &&
      session.branch.path.findLast((message) => message.role === 'user');
    if (last) session.beginEdit(last);
  }

  function onPaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    // A spreadsheet puts a picture of the cells beside their text.
    const isDocument = text && event.clipboardData?.types.includes('text/html');
    const copied = isDocument ? [] : [...(event.clipboardData?.files ?? [])];
    const files = text.length > MAX_PASTE_LENGTH ? [toPastedFile(text)] : copied;
    if (files.length > 0) {
      event.preventDefault();
      draft.attach(files, offers);
    } else if (/^\s*[[{]/.test(text)) offerImport(text).catch(() => undefined);
  }

  /** The text stays in the box unless the user says so: it may be what they want to ask about. */
  async function offerImport(text: string): Promise<void> {
    const [files, from] = [[toPastedFile(text)], draft];
    if (!(await (await import('../../exchange/sniff')).areExports(files))) return;
    function run(): void {
      from.set({ text: from.text.replace(text.replace(/\r\n?/g, '\n'), '') });
      offers.offer({ files });
    }
    notices.show({
      text: 'What you pasted looks like an export.',
      action: { label: 'Review it', run },
    });
  }

  /** On a touch screen the focus would bring up the keyboard, unasked. */
  function keepFocus(box: HTMLElement): void {
    if (session.focusRequests >= 0 && matchMedia('(pointer: fine)').matches) box.focus();
  }
</script>

{#key mode}
  {#if mode}
    <Lazy module={import('../voice/VoiceBar.svelte')}>
      {#snippet children({ default: VoiceBar })}<VoiceBar
          {session}
          {mode}
          onclose={() => (opened = undefined)}
        />{/snippet}
    </Lazy>
  {/if}
{/key}
<div class="composer">
  {#if draft.files.length > 0}
    <Lazy module={import('./AttachedFile.svelte')}>
      {#snippet children({ default: AttachedFile })}
        <ul class="line wrap" aria-label="Attachments">
          {#each draft.files as file, index (index)}<AttachedFile
              {file}
              onreplace={(other) => draft.replace(file, other)}
            />{/each}
        </ul>
      {/snippet}
    </Lazy>
  {/if}
  <textarea
    aria-label="Message"
    placeholder="Message"
    rows="1"
    dir="auto"
    bind:value={() => draft.text, type}
    onkeydown={onKey}
    onpaste={onPaste}
    {@attach keepFocus}></textarea>
  <div class="line wrap">
    <FileButton
      look="quiet"
      label="Attach files"
      icon={Paperclip}
      multiple
      onchoose={(files) => draft.attach(files)}
    />
    <AgentChip {session} />
    <SwitchMenu {session} kind="tools" />
    <SwitchMenu {session} kind="policies" />
    <Button
      look="quiet"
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
    <div class="line">
      <Button
        look="quiet"
        icon={Mic}
        label="Dictate"
        aria-pressed={mode === 'dictation'}
        onclick={() => toggle('dictation')}
      />
      <Button
        look="quiet"
        icon={Headphones}
        label="Talk hands-free"
        aria-pressed={mode === 'talk'}
        onclick={() => toggle('talk')}
      />
      {#if session.busy}
        <Button icon={Square} onclick={() => session.turns.stop()}>Stop</Button>
      {:else}
        <Button look="primary" icon={ArrowUp} onclick={() => session.turns.sendDraft()}>
          Send
        </Button>
      {/if}
    </div>
  </div>
</div>

<style>
  .composer {
    container-type: inline-size;
    padding: 8px 12px 10px;
    border: 1px solid var(--edge);
    border-radius: 14px;
    box-shadow: 0 1px 3px #0000000d;
  }

  .composer:has(textarea:focus-visible) {
    border-color: var(--accent);
  }

  textarea {
    max-height: 35dvh;
    margin-bottom: 6px;
    padding: 4px 2px;
    border: 0;
    outline: 0;
    font-size: 0.9375rem;
  }

  .line {
    justify-content: end;
    gap: 6px;
  }

  ul.line {
    justify-content: start;
    max-height: 25dvh;
    margin: 2px 0 6px;
    padding: 0;
    overflow-y: auto;
  }
</style>
