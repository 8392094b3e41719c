<script lang="ts">
  import { ArrowUp, Headphones, Mic, Square } from 'lucide';
  import Button from '../kit/Button.svelte';
  import { onSubmitKey } from '../kit/keys';
  import Lazy from '../kit/Lazy.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { toPastedFile, useImportOffers } from '../state/import/offer.svelte';
  import type { VoiceMode } from '../voice/voice.svelte';
  import Toolbar from './Toolbar.svelte';

  /** `isPainted` is false until the page's first frame is on screen. */
  const { session, isPainted }: { session: Session; isPainted: boolean } = $props();
  const { notices } = useApp();
  const offers = useImportOffers();
  const { draft } = $derived(session);

  /** The open microphone and its chat. The microphone closes when another chat is shown. */
  let microphone = $state.raw<{ session: Session; mode: VoiceMode }>();
  const mode = $derived(microphone?.session === session ? microphone.mode : undefined);
  function toggleVoice(wanted: VoiceMode): void {
    microphone = mode === wanted ? undefined : { session, mode: wanted };
  }

  $effect(() => {
    if (!mode) microphone = undefined;
  });

  /** A text box is slow with more than this in it, so a longer paste becomes a file. */
  const MAX_PASTE_LENGTH = 200_000;

  function setText(text: string): void {
    draft.set({ text });
    session.turns.clearError();
  }

  function onKey(event: KeyboardEvent): void {
    onSubmitKey(() => session.turns.sendDraft())(event);
    if (event.isComposing) return;
    if (event.key === 'Escape') void session.turns.stop();
    if (event.key !== 'ArrowUp' || draft.text) return;
    const last = session.branch.path.findLast((message) => message.role === 'user');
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

  /**
   * Offers to import pasted text. Until the user accepts, the text stays in the box, since they may
   * want to ask about it.
   */
  async function offerImport(text: string): Promise<void> {
    const files = [toPastedFile(text)];
    // Another chat may be shown by the time the user answers.
    const pastedInto = draft;
    const { areExports } = await import('../../exchange/sniff');
    if (!(await areExports(files))) return;
    function run(): void {
      pastedInto.set({ text: pastedInto.text.replace(text.replace(/\r\n?/g, '\n'), '') });
      offers.offer({ files });
    }
    notices.show({
      text: 'What you pasted looks like an export.',
      action: { label: 'Review it', run },
    });
  }

  /**
   * Focuses the box on each of the session's requests, except on a touch screen, where that would
   * open the keyboard.
   */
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
          onclose={() => (microphone = undefined)}
        />{/snippet}
    </Lazy>
  {/if}
{/key}
<div class="composer">
  {#if draft.files.length > 0}
    <Lazy module={import('../documents/AttachedFile.svelte')}>
      {#snippet children({ default: AttachedFile })}
        <ul class="line wrap" aria-label="Attachments">
          {#each draft.files as file, index (index)}<AttachedFile
              {file}
              onreplace={(replacement) => draft.replace(file, replacement)}
            />{/each}
        </ul>
      {/snippet}
    </Lazy>
  {/if}
  {#if draft.isReading}<p class="small" role="status">Reading the files…</p>{/if}
  <textarea
    aria-label="Message"
    placeholder="Message"
    rows="1"
    dir="auto"
    bind:value={() => draft.text, setText}
    onkeydown={onKey}
    onpaste={onPaste}
    {@attach keepFocus}></textarea>
  <div class="line wrap">
    {#if isPainted}<Toolbar {session} />{/if}
    <div class="line">
      {#if isPainted}
        <Button
          variant="quiet"
          icon={Mic}
          label="Dictate"
          aria-pressed={mode === 'dictation'}
          onclick={() => toggleVoice('dictation')}
        />
        <Button
          variant="quiet"
          icon={Headphones}
          label="Talk hands-free"
          aria-pressed={mode === 'talk'}
          onclick={() => toggleVoice('talk')}
        />
      {/if}
      {#if session.busy}
        <Button icon={Square} onclick={() => session.turns.stop()}>Stop</Button>
      {:else}
        <Button variant="primary" icon={ArrowUp} onclick={() => session.turns.sendDraft()}>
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
