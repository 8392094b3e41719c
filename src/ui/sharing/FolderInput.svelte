<script lang="ts">
  import { FolderUp } from 'lucide';
  import FileButton from '../kit/FileButton.svelte';
  import ImportDialog from './ImportDialog.svelte';

  const { label }: { label: string } = $props();
  let chosen = $state.raw<File[]>();
</script>

<FileButton {label} icon={FolderUp} webkitdirectory onchoose={(files) => (chosen = files)} />

{#key chosen}
  {#if chosen}
    {@const files = chosen}
    <ImportDialog
      {files}
      folder={files[0]?.webkitRelativePath.split('/')[0] ?? 'An empty folder'}
      onclose={() => (chosen = undefined)}
    />
  {/if}
{/key}
