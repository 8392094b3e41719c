<script lang="ts">
  import type { DocumentPassage, TextAttachment } from '../../agent';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import DocumentText from './DocumentText.svelte';
  import TableReading from './TableReading.svelte';

  interface Props {
    file: TextAttachment;
    /** The place at which a document opens. */
    passage?: DocumentPassage;
    oncorrect?: (file: TextAttachment, notes: string[]) => void;
    onclose: () => void;
  }

  const { file, passage, oncorrect, onclose }: Props = $props();
</script>

<Dialog title={file.name} wide {onclose}>
  {#if file.kind === 'table' && oncorrect}<TableReading {file} {oncorrect} />{:else}<DocumentText
      {file}
      {passage}
    />{/if}
  {#snippet actions()}<Button onclick={onclose}>Close</Button>{/snippet}
</Dialog>
