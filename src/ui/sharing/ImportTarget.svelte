<script lang="ts">
  import Lazy from '../kit/Lazy.svelte';
  import { toPastedFile, useImportOffers } from '../state/import/offer.svelte';

  const offers = useImportOffers();

  const isInside = ({ target }: Event, selector: string): boolean =>
    target instanceof Element && !!target.closest(selector);

  function offer(files: File[]): void {
    if (files[0] && !document.querySelector('dialog[open]')) offers.offer({ files });
  }

  /** Without this handler, the browser would leave the page to show a dropped file. */
  function onDrag(event: DragEvent): void {
    if (event.defaultPrevented || isInside(event, '[type=file]')) return;
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    if (event.type === 'drop') offer([...event.dataTransfer.files]);
  }

  function onPaste(event: ClipboardEvent): void {
    const data = event.clipboardData;
    if (!data || isInside(event, 'textarea, input:not([type=file]), [contenteditable]')) return;
    const text = data.getData('text/plain');
    offer(
      /^\s*(```\w*\s+)?[[{]/.test(text)
        ? [toPastedFile(text)]
        : [...data.files].filter(({ type }) => !type.startsWith('image/')),
    );
  }
</script>

<!-- Offers to import files that are dropped or pasted anywhere that does not handle them itself. -->
<svelte:window ondragover={onDrag} ondrop={onDrag} onpaste={onPaste} />

{#key offers.current}
  {#if offers.current}
    {@const offered = offers.current}
    <Lazy module={import('./ImportDialog.svelte')}>
      {#snippet children({ default: ImportDialog })}<ImportDialog
          {...offered}
          onclose={() => offers.dismiss()}
        />{/snippet}
    </Lazy>
  {/if}
{/key}
