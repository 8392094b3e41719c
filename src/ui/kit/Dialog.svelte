<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    wide?: boolean | 'widest';
    onclose: () => void;
    children: Snippet;
    actions?: Snippet;
  }

  const { title, wide, onclose, children, actions }: Props = $props();
  const id = $props.id();

  function open(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement;
    dialog.showModal();
    // The browser restores the focus when a dialog is closed, but not when it is removed.
    return () => {
      if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
    };
  }
</script>

<dialog
  class="stack"
  class:wide
  class:widest={wide === 'widest'}
  aria-labelledby={id}
  closedby="any"
  {onclose}
  {@attach open}
>
  <h2 {id}>{title}</h2>
  <div class="stack body">{@render children()}</div>
  {#if actions}<div class="line wrap actions">{@render actions()}</div>{/if}
</dialog>

<style>
  dialog {
    gap: 14px;
    width: min(600px, 100vw - 24px);
    max-width: none;
    max-height: 80dvh;
    inset-block-start: 10dvh;
    /* A dialog may be inside a list that gives its items a margin. */
    margin-top: 0 !important;
    padding: 18px;
    border: 1px solid var(--line);
    border-radius: 12px;
    background: var(--page);
    box-shadow: var(--shadow);
    color: inherit;
  }

  .wide {
    width: min(920px, 100vw - 24px);
  }

  .widest {
    width: min(1320px, 100vw - 24px);
  }

  dialog::backdrop {
    background: #0006;
  }

  h2 {
    font-size: 1rem;
  }

  .body {
    overflow-y: auto;
  }

  .actions {
    justify-content: end;
  }
</style>
