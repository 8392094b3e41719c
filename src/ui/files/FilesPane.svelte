<script lang="ts">
  import { Download, File as FileIcon, Paperclip, Trash2, Upload } from 'lucide';
  import type { BlobChanges } from '../../tools/blob-store';
  import { writeFiles } from '../../tools/folder';
  import { download } from '../browser/download';
  import Button from '../kit/Button.svelte';
  import FileButton from '../kit/FileButton.svelte';
  import { formatBytes } from '../kit/format';
  import Notice from '../kit/Notice.svelte';
  import Row from '../kit/Row.svelte';
  import Section from '../kit/Section.svelte';
  import { useApp } from '../state/app';
  import type { ChatFolder } from '../state/chat/folder.svelte';
  import { describeSaveError } from '../state/notices/notices.svelte';
  import FilePreview from './FilePreview.svelte';

  const { folder, onattach }: { folder: ChatFolder; onattach: (file: File) => void } = $props();
  const { notices } = useApp();
  let files = $state.raw<[string, Blob][]>();
  let error = $state<string>();

  $effect(() => {
    const { version } = folder;
    void folder.all().then((all) => {
      if (version === folder.version) files = [...all];
    });
  });

  /** Applies changes to the folder, and offers to undo any that deleted or replaced a file. */
  async function change(changes: BlobChanges, verb: string): Promise<void> {
    const lost = new Map(files?.filter(([name]) => changes.has(name)));
    error = await writeFiles(folder, changes).then(() => undefined, describeSaveError);
    if (error || lost.size === 0) return;
    const action = { label: 'Undo', run: () => notices.saving(folder.change(lost)) };
    notices.show({ text: `${verb} ${[...lost.keys()].join(', ')}.`, action });
  }

  const add = (chosen: File[]): Promise<void> =>
    change(new Map(chosen.map((file) => [file.name, file])), 'Replaced');

  function drop(event: DragEvent): void {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    // Otherwise the chat screen would also attach the files.
    event.stopPropagation();
    void add([...event.dataTransfer.files]);
  }
</script>

<div class="grow" role="presentation" ondrop={drop}>
  <Section title="This chat's files">
    {#snippet aside()}<FileButton
        label="Upload files"
        icon={Upload}
        multiple
        onchoose={add}
      />{/snippet}
    {#if error}<Notice tone="bad" alert><p>{error} Nothing was changed.</p></Notice>{/if}
    <div>
      {#each files ?? [] as [name, blob], index (name)}
        <Row
          icon={FileIcon}
          {name}
          joinsAbove={index > 0}
          joinsBelow={index < (files?.length ?? 0) - 1}
        >
          {#snippet aside()}<span class="small">{formatBytes(blob.size)}</span>{/snippet}
          <div class="line">
            <Button icon={Download} onclick={() => download(name, blob)}>Download</Button>
            <Button icon={Paperclip} onclick={() => onattach(new File([blob], name))}>
              Attach
            </Button>
            <Button icon={Trash2} onclick={() => change(new Map([[name, undefined]]), 'Deleted')}>
              Delete
            </Button>
          </div>
          <FilePreview {name} {blob} />
        </Row>
      {/each}
    </div>
    {#if files?.length === 0}
      <p class="muted">
        Upload or drop files for tools to work on. A tool reads and writes them through <code>
          host.files
        </code>, once you allow it. The model sees only what tools return, and the files that you
        attach.
      </p>
    {/if}
  </Section>
</div>
