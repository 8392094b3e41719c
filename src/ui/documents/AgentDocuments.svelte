<script lang="ts">
  import { FolderUp, Upload } from 'lucide';
  import type { TextAttachment } from '../../agent';
  import { readAttachments, type DraftAttachment } from '../../exchange/attachment';
  import type { Agent } from '../../scenarios/scenario';
  import type { Entry } from '../../workbench/library/library';
  import AttachedFile from './AttachedFile.svelte';
  import FileButton from '../kit/FileButton.svelte';
  import Notice from '../kit/Notice.svelte';
  import Section from '../kit/Section.svelte';
  import { useApp } from '../state/app';

  const { entry }: { entry: Entry<Agent> } = $props();
  const { library, documents, notices } = useApp();
  const saved = $derived(entry.definition.attached_documents ?? []);
  /** The notes and guessed code pages of the files that were read on this screen, by name. */
  let readings = $state.raw<Record<string, DraftAttachment>>({});
  let errors = $state.raw<string[]>([]);
  let isReading = $state(false);

  function save(files: TextAttachment[]): void {
    const attached_documents = files.length > 0 ? files : undefined;
    void library.save('agents', {
      ...entry,
      definition: { ...entry.definition, attached_documents },
    });
  }

  /** A file takes the place of an earlier one with its name. */
  function put(files: DraftAttachment[]): void {
    const added = files.flatMap(({ attachment }) => ('text' in attachment ? attachment : []));
    readings = {
      ...readings,
      ...Object.fromEntries(files.map((file) => [file.attachment.name, file])),
    };
    save([...new Map([...saved, ...added].map((file) => [file.name, file])).values()]);
  }

  async function add(files: File[]): Promise<void> {
    isReading = true;
    const read = await readAttachments(files, documents).finally(() => (isReading = false));
    const images = read.attached.filter(({ attachment }) => !('text' in attachment));
    errors = [
      ...read.errors,
      ...images.map(({ attachment }) => `${attachment.name} is an image, and not a document.`),
    ];
    put(read.attached);
  }

  function remove(attachment: TextAttachment): void {
    save(saved.filter((other) => other !== attachment));
    notices.show({
      text: `Removed ${attachment.name}.`,
      action: { label: 'Undo', run: () => put([{ attachment }]) },
    });
  }
</script>

<Section title="Documents">
  {#snippet aside()}
    <div class="line">
      <FileButton label="Add documents" icon={Upload} multiple onchoose={add} />
      <FileButton
        label="Add a folder of documents"
        icon={FolderUp}
        webkitdirectory
        onchoose={add}
      />
    </div>
  {/snippet}
  {#if isReading}<p class="small" role="status">Reading the files…</p>{/if}
  {#if errors.length > 0}<Notice tone="bad" alert>
      {#each errors as error, index (index)}<p>{error}</p>{/each}
    </Notice>{/if}
  {#if saved.length > 0}
    <ul class="stack" aria-label="The agent's documents">
      {#each saved as attachment (attachment.name)}
        <AttachedFile
          file={{ ...readings[attachment.name], attachment }}
          onreplace={(replacement) => (replacement ? put([replacement]) : remove(attachment))}
        />
      {/each}
    </ul>
  {:else}
    <p class="muted">
      The agent can search the documents and query the tables that you add here, in every chat.
    </p>
  {/if}
</Section>

<style>
  ul {
    margin: 0;
    padding: 0;
  }
</style>
