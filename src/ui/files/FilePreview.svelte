<script lang="ts">
  import { readAttachments } from '../../exchange/attachment';
  import DocumentText from '../documents/DocumentText.svelte';
  import LongText from '../kit/LongText.svelte';
  import { useApp } from '../state/app';

  const { name, blob }: { name: string; blob: Blob } = $props();
  const { documents } = useApp();
</script>

{#await readAttachments([new File([blob], name)], documents) then { attached, errors }}
  {#each errors as error (error)}<p class="muted">There is no preview. {error}</p>{/each}
  {#each attached as { attachment }, index (index)}
    {#if !('text' in attachment)}
      <img src="data:{attachment.mediaType};base64,{attachment.data}" alt={name} />
    {:else if attachment.kind === 'document'}
      <DocumentText file={attachment} />
    {:else}
      <LongText mono text={attachment.text} />
    {/if}
  {/each}
{/await}
