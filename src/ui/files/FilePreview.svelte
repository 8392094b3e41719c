<script lang="ts">
  import { readAttachment } from '../../exchange/attachment';
  import LongText from '../kit/LongText.svelte';

  const { name, blob }: { name: string; blob: Blob } = $props();
</script>

{#await readAttachment(new File([blob], name)) then read}
  {#if !read.ok}
    <p class="muted">There is no preview. {read.message}</p>
  {:else if 'text' in read.value.attachment}
    <LongText mono text={read.value.attachment.text} />
  {:else}
    {@const { mediaType, data } = read.value.attachment}
    <img src="data:{mediaType};base64,{data}" alt={name} />
  {/if}
{/await}
