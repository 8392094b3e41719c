<script lang="ts">
  import { Upload } from 'lucide';
  import FileButton from '../kit/FileButton.svelte';
  import Lazy from '../kit/Lazy.svelte';

  let chosen = $state.raw<File>();
</script>

<FileButton label="Import" icon={Upload} onchoose={([file]) => (chosen = file)} />

{#key chosen}
  {#if chosen}
    {@const file = chosen}
    <Lazy module={Promise.all([import('./ImportDialog.svelte'), import('../../exchange/read')])}>
      {#snippet children([{ default: ImportDialog }, { readFile }])}<ImportDialog
          name={file.name}
          read={() => readFile(file)}
          onclose={() => (chosen = undefined)}
        />{/snippet}
    </Lazy>
  {/if}
{/key}
