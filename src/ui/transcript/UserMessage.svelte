<script lang="ts">
  import { FileText, Pencil } from 'lucide';
  import {
    findSpokenTexts,
    INTERRUPTION_MARK,
    type SystemMessage,
    type UserMessage,
  } from '../../agent';
  import { countOf } from '../../formats/plural';
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import LongText from '../kit/LongText.svelte';
  import Row from '../kit/Row.svelte';
  import type { Session } from '../state/chat/session.svelte';
  import BranchSwitcher from './BranchSwitcher.svelte';
  import Greeting from './Greeting.svelte';
  import MessageEditor from './MessageEditor.svelte';

  const { session, message }: { session: Session; message: UserMessage | SystemMessage } = $props();
  const attachments = $derived((message.role === 'user' && message.attachments) || []);

  const MAX_HEARD_LENGTH = 60;
  /** If this message interrupted a spoken reply, the last words that the user heard of it. */
  const lastHeard = $derived.by(() => {
    if (message.role !== 'user' || message.heard === undefined) return undefined;
    const cut = [
      ...findSpokenTexts([...session.writer.tree.pathTo(message.parent), message]).values(),
    ].findLast(Boolean);
    const words = cut?.slice(0, -INTERRUPTION_MARK.length).trim() ?? '';
    return words.length > MAX_HEARD_LENGTH ? `…${words.slice(-MAX_HEARD_LENGTH)}` : words;
  });
</script>

{#if message.role === 'user' && message.greeted}<Greeting {...message.greeted} />{/if}
{#if lastHeard !== undefined}<p class="small">
    You interrupted the reply{lastHeard && ` after “${lastHeard}”`}. The model is shown no more of
    it.
  </p>{/if}
<div class="prompt">
  <article data-role={message.role} class:editing={session.editing?.id === message.id}>
    {#if message.role === 'system'}<p class="caption">System</p>{/if}
    {#each attachments as file, index (index)}
      <div class="file">
        {#if 'text' in file}
          <Row icon={FileText} name={file.name} summary={countOf(file.text.length, 'character')}>
            {#if file.kind}
              <Lazy module={import('../documents/SentFile.svelte')}>
                {#snippet children({ default: SentFile })}<SentFile
                    {file}
                    draft={session.draft}
                  />{/snippet}
              </Lazy>
            {:else}
              <LongText mono text={file.text} />
            {/if}
          </Row>
        {:else}
          <img src="data:{file.mediaType};base64,{file.data}" alt={file.name} title={file.name} />
        {/if}
      </div>
    {/each}
    {#if message.role === 'user' && session.editing?.id === message.id}
      <MessageEditor {session} {message} />
    {:else}
      <LongText text={message.content} />
    {/if}
  </article>
  {#if message.role === 'user' && session.editing?.id !== message.id}
    <span class="edit">
      <Button
        variant="quiet"
        icon={Pencil}
        label="Edit"
        onclick={() => session.beginEdit(message)}
      />
    </span>
  {/if}
  <div class="switcher"><BranchSwitcher {session} {message} /></div>
</div>

<style>
  .prompt {
    display: flex;
    flex-flow: row-reverse wrap;
    align-items: end;
    column-gap: 4px;
  }

  article {
    max-width: 88%;
    padding: 8px 14px;
    border-radius: 14px;
    background: var(--fill);
    font-size: 0.9375rem;
  }

  .editing {
    flex: 1;
  }

  .file {
    margin: 4px 0 6px;
  }

  img {
    display: block;
    max-width: 100%;
    max-height: 260px;
    border-radius: 8px;
  }

  .switcher {
    display: flex;
    justify-content: end;
    width: 100%;
  }

  @media (hover: hover) {
    .prompt:not(:hover, :focus-within) .edit {
      opacity: 0;
    }
  }
</style>
