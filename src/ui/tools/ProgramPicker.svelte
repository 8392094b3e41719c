<script lang="ts">
  import { Upload } from 'lucide';
  import type { Tool } from '../../tools/tool';
  import { PROGRAM_BLOB_NAME } from '../../workbench/library/blobs';
  import type { ToolEntry } from '../../workbench/library/library';
  import { readProgram } from '../../workbench/library/program';
  import Button from '../kit/Button.svelte';
  import FileButton from '../kit/FileButton.svelte';
  import Popover from '../kit/Popover.svelte';
  import { useApp } from '../state/app';

  const { entry, onchange }: { entry: ToolEntry; onchange: (changes: Partial<Tool>) => void } =
    $props();
  const { store, notices } = useApp();
  const { program } = $derived(entry.definition);
  let error = $state<string>();

  async function saveProgram(binary: Blob | undefined, program: Tool['program']): Promise<void> {
    const writing = store
      .blobStore(`program ${entry.key}`)
      .change(new Map([[PROGRAM_BLOB_NAME, binary]]));
    if (await notices.saving(writing)) onchange({ program });
  }

  async function choose([file]: File[]): Promise<void> {
    const read = file && (await readProgram(file));
    error = read?.ok === false ? read.message : undefined;
    if (read?.ok) await saveProgram(file, read.value);
  }
</script>

<Popover>
  {#snippet trigger(attributes)}
    <Button {...attributes} variant="chip">
      <span class="clip name">Program: {program?.name ?? 'none'}</span>
    </Button>
  {/snippet}
  <div class="stack box">
    <p class="small">
      A wasm32-wasip1 program, which the tool runs with <code>
        host.program({'{'} args, stdin, files })
      </code>.
    </p>
    <div class="line">
      <FileButton label="Choose a program" icon={Upload} onchoose={choose} />
      <span class="grow clip">{program?.name ?? 'Choose a .wasm file'}</span>
      {#if program}<Button onclick={() => saveProgram(undefined, undefined)}>Remove</Button>{/if}
    </div>
    {#if error}<p class="bad" role="alert">{error}</p>{/if}
  </div>
</Popover>

<style>
  .box {
    width: 300px;
    padding: 8px;
  }

  .name {
    max-width: 20ch;
  }
</style>
