<script lang="ts">
  import { untrack } from 'svelte';
  import { Editor, type EditorOptions, type ErrorMark } from './code-editor';

  const { text, mark, ...options }: EditorOptions & { text: string; mark?: ErrorMark } = $props();

  function attach(host: HTMLElement): () => void {
    const editor = untrack(
      () => new Editor(host, text, { ...options, onchange: (text) => options.onchange(text) }),
    );
    $effect(() => editor.setText(text));
    $effect(() => editor.setMark(mark));
    return () => editor.destroy();
  }
</script>

<div class="editor">
  <div class="host" {@attach attach}></div>
  <p aria-live="polite">
    {#if mark}<span>{mark.line ? `Line ${mark.line}: ` : ''}{mark.message}</span>{/if}
  </p>
</div>

<style>
  .editor {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 180px;
    margin-top: 1px;
    background: var(--page);
  }

  .host {
    flex: 1 1 0;
    min-height: 0;
  }

  span {
    display: block;
    padding: 6px 16px;
    background: var(--bad-fill);
    color: var(--bad);
    font-size: 0.8125rem;
  }
</style>
