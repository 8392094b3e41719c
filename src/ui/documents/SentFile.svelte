<script lang="ts">
  import type { TextAttachment } from '../../agent';
  import type { DraftState } from '../state/chat/draft.svelte';
  import DocumentText from './DocumentText.svelte';
  import TableReading from './TableReading.svelte';

  const { file, draft }: { file: TextAttachment; draft: DraftState } = $props();

  /** A sent message does not change. The corrected table is sent anew, and takes the place of the earlier one. */
  function attachCorrected(attachment: TextAttachment, notes: string[]): void {
    const others = draft.files.filter((other) => other.attachment.name !== file.name);
    draft.set({ files: [...others, { attachment, notes }] });
  }
</script>

{#if file.kind === 'table'}
  <TableReading {file} oncorrect={attachCorrected} />
  <p class="small">
    If you correct the table, it is attached to your next message, and is used from there on.
  </p>
{/if}
<DocumentText {file} />
