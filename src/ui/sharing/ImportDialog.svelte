<script lang="ts">
  import { onMount } from 'svelte';
  import { CODE_PAGES } from '../../formats/code-pages';
  import { countOf } from '../../formats/plural';
  import type { ImportChoices } from '../../store/import';
  import type { ReferenceMapping } from '../../workbench/sharing/missing-references';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Notice from '../kit/Notice.svelte';
  import { toOptions } from '../kit/options';
  import { useApp } from '../state/app';
  import { ImportState } from './import.svelte';
  import ImportReview from './ImportReview.svelte';
  import MissingReferences from './MissingReferences.svelte';
  import Skipped from './Skipped.svelte';

  interface Props {
    files: File[];
    /** The folder's name, if the files are the contents of a folder. */
    folder?: string;
    /** Attaches the files to the message instead of importing them. */
    attach?: () => void;
    onclose: () => void;
  }

  const { files, folder, attach, onclose }: Props = $props();
  const app = useApp();
  const STAGES = {
    reading: 'Reading',
    comparing: 'Comparing with what is here',
    storing: 'Storing',
  };
  const name = $derived(folder ?? (files[1] ? countOf(files.length, 'file') : files[0]?.name));
  const importing = new ImportState(app, (isStored) => {
    if (isStored) app.notices.announce(`Added the contents of ${name ?? 'the file'}`);
    onclose();
  });
  const { review, progress } = $derived(importing);
  const isWriting = $derived(!!progress && !!review);
  let mapping = $state.raw<ReferenceMapping>({});
  let codePage = $state('');

  function read(chosen = ''): void {
    codePage = chosen;
    const paths = folder ? files.map((file) => file.webkitRelativePath) : undefined;
    void importing.read({ files, paths, codePage });
  }

  function attachInstead(): void {
    attach?.();
    importing.cancel();
  }

  /** Moves the focus to Cancel, because the button that was pressed disappears during the write. */
  function catchFocus(button: HTMLElement): void {
    if (isWriting) button.focus();
  }

  onMount(() => {
    read();
    return () => importing.dispose();
  });
</script>

{#snippet choice(label: string, switches: ImportChoices['switches'], variant?: 'primary')}
  <Button {variant} onclick={() => importing.accept({ switches, mapping })}>{label}</Button>
{/snippet}

<Dialog title="Review the file" onclose={() => importing.cancel()}>
  <p class="muted">{name}</p>
  {#if progress}
    <div>
      <p role="status">{STAGES[progress.stage]}…</p>
      {#if progress.done > 0}
        <progress aria-label={STAGES[progress.stage]} value={progress.done}></progress>
      {:else}
        <progress aria-label={STAGES[progress.stage]}></progress>
      {/if}
    </div>
  {:else if review?.ok === false}
    <Notice tone="bad" alert>
      <p>{review.message}</p>
      <p>Nothing was changed.</p>
    </Notice>
  {/if}
  {#if (review?.needsCodePage || codePage) && !isWriting}
    <Choice
      label="Read text that is not Unicode as"
      hint="With the wrong code page, accents and other scripts come out garbled."
      options={{ '': 'Choose a code page', ...toOptions(CODE_PAGES) }}
      bind:value={() => codePage, read}
    />
  {/if}
  {#if review?.ok && !progress}
    <Skipped notes={review.value.notes} />
    <ImportReview review={review.value}>
      <MissingReferences review={review.value} bind:mapping />
    </ImportReview>
  {/if}
  {#snippet actions()}
    <Button onclick={() => importing.cancel()} {@attach catchFocus}>
      {review?.ok === false ? 'Close' : 'Cancel'}
    </Button>
    {#if attach && !progress}<Button onclick={attachInstead}>Attach instead</Button>{/if}
    {#if review?.ok && !progress}
      {@const { isBackup } = review.value}
      <!-- Any file can claim to be a backup, so Restore is not the primary button either. -->
      {#if isBackup}{@render choice('Restore', 'restored')}{/if}
      {@render choice('Import and enable', 'on')}
      {@render choice('Import', 'off', isBackup ? undefined : 'primary')}
    {/if}
  {/snippet}
</Dialog>
