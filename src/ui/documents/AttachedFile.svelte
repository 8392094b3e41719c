<script lang="ts">
  import { Eye, FileText, Sheet, X } from 'lucide';
  import { decodeAs, type DraftAttachment } from '../../exchange/attachment';
  import { CODE_PAGES } from '../../formats/code-pages';
  import FileDialog from './FileDialog.svelte';
  import Button from '../kit/Button.svelte';
  import Icon from '../kit/Icon.svelte';

  const {
    file,
    onreplace,
  }: { file: DraftAttachment; onreplace: (replacement?: DraftAttachment) => void } = $props();
  const { attachment, guess, notes = [] } = $derived(file);
  let isOpen = $state(false);

  /** The text around the first non-ASCII character, where a wrongly guessed encoding would show. */
  const sample = $derived.by(() => {
    const text = 'text' in attachment ? attachment.text : '';
    const index = text.search(/[^\0-\x7f]/);
    return text.slice(Math.max(0, index - 15), index + 45);
  });
</script>

<li class="line wrap">
  {#if 'text' in attachment}
    <Icon of={attachment.kind === 'table' ? Sheet : FileText} />
  {:else}
    <img src="data:{attachment.mediaType};base64,{attachment.data}" alt="" />
  {/if}
  <span class="grow clip">{attachment.name}</span>
  {#if 'text' in attachment}
    <Button
      variant="quiet"
      icon={Eye}
      label="Show how {attachment.name} was read"
      onclick={() => (isOpen = true)}
    />
    {#if isOpen}
      <FileDialog
        file={attachment}
        oncorrect={(corrected, notes) => onreplace({ ...file, attachment: corrected, notes })}
        onclose={() => (isOpen = false)}
      />
    {/if}
  {/if}
  <Button variant="quiet" icon={X} label="Remove {attachment.name}" onclick={() => onreplace()} />
  {#if guess}
    <div class="line guess small">
      <label class="line">
        Not UTF-8. Read as
        <select
          bind:value={
            () => guess.encoding,
            (encoding) => onreplace(decodeAs(attachment, guess.bytes, encoding))
          }
        >
          {#each [...CODE_PAGES, 'utf-8'] as encoding (encoding)}<option>{encoding}</option>{/each}
        </select>
      </label>
      <samp class="grow clip">{sample}</samp>
    </div>
  {/if}
  {#each notes as note, index (index)}<p class="note small">{note}</p>{/each}
</li>

<style>
  li {
    gap: 2px 8px;
    max-width: 100%;
    padding: 3px 3px 3px 8px;
    border: 1px solid var(--line);
    border-radius: 9px;
    font-size: 0.8125rem;
  }

  .grow {
    flex-basis: auto;
  }

  img {
    width: 32px;
    height: 32px;
    border-radius: 5px;
    object-fit: cover;
  }

  .note {
    color: var(--warn);
  }

  .note,
  .guess {
    width: 100%;
  }

  label {
    flex: none;
  }

  select {
    width: auto;
  }
</style>
