<script lang="ts">
  import { untrack } from 'svelte';
  import { countOf } from '../../formats/plural';
  import type { Result } from '../../formats/result';
  import {
    CHAT_FORMATS,
    type ChatFormat,
    type ExportedFile,
  } from '../../workbench/sharing/write-chat';
  import { download } from '../browser/download';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import CopyButton from '../kit/CopyButton.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { formatBytes } from '../kit/format';
  import LongText from '../kit/LongText.svelte';
  import Notice from '../kit/Notice.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { writeOpenChat } from './write-chat';

  const { session, onclose }: { session: Session; onclose: () => void } = $props();
  const app = useApp();
  let format = $state<ChatFormat>('paddock');
  let written = $state.raw<Result<ExportedFile>>();

  const options = Object.fromEntries(
    Object.entries(CHAT_FORMATS).map(([key, { label }]) => [key, label]),
  );
  const HINTS: Record<ChatFormat, string> = {
    paddock:
      'Every branch, with its tools, policies, agents and recording. The file can be replayed anywhere.',
    markdown: 'The visible branch, for reading.',
    ollama: 'The visible branch, as a model would be given it.',
    openai: 'The visible branch, as a model would be given it.',
    playwright:
      'A test that replays the visible branch, and checks its calls, decisions and answer.',
  };

  $effect(() => {
    const wanted = format;
    written = undefined;
    void untrack(() => writeOpenChat(app, session, wanted)).then((result) => {
      if (format === wanted) written = result;
    });
  });

  function save({ name, text }: ExportedFile): void {
    download(name, text);
    onclose();
  }
</script>

<Dialog title="Export this chat" wide {onclose}>
  <Choice label="Format" {options} hint={HINTS[format]} bind:value={format} />
  {#if written?.ok}
    {@const { name, text, contents } = written.value}
    <div class="line">
      <p class="grow">
        <code>{name}</code>, {formatBytes(new Blob([text]).size)}:
        {contents
          .flatMap(([number, singular, plural]) =>
            number > 0 ? countOf(number, singular, plural) : [],
          )
          .join(', ')}.
      </p>
      <CopyButton {text} />
    </div>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="preview" role="region" aria-label="Preview" tabindex="0">
      <LongText mono {text} />
    </div>
    <p class="small">
      The file holds no secrets and no grants. Text that a policy redacted stays redacted.
    </p>
  {:else if written}
    <Notice tone="bad" alert><p>{written.message}</p></Notice>
  {/if}
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    <Button
      variant="primary"
      disabled={!written?.ok}
      onclick={() => written?.ok && save(written.value)}
    >
      Save the file
    </Button>
  {/snippet}
</Dialog>

<style>
  .preview {
    min-height: 80px;
    padding: 8px 12px;
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--pane);
  }
</style>
