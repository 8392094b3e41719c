<script lang="ts">
  import { Hand, MessageCircleQuestion } from 'lucide';
  import type { Answer } from '../../agent';
  import Badge from '../kit/Badge.svelte';
  import Icon from '../kit/Icon.svelte';
  import type { Session } from '../state/chat/session.svelte';
  import type { Questions } from '../state/questions/questions.svelte';
  import Approval from './Approval.svelte';
  import FormAnswer from './FormAnswer.svelte';
  import TextAnswer from './TextAnswer.svelte';

  interface Props {
    questions: Questions;
    /** The chat that asks, if a chat does. */
    session?: Session;
    onanswered?: () => void;
  }

  const { questions, session, onanswered }: Props = $props();
  const id = $props.id();

  function answer(given: Answer): void {
    if (questions.current) questions.answer(questions.current, given);
    onanswered?.();
  }

  /** The second click of a double click would land on the next question, unread. */
  function dropRepeat(event: MouseEvent): void {
    if (event.detail > 1) event.stopPropagation();
  }
</script>

{#each questions.current ? [questions.current] : [] as pending (pending)}
  {@const { question } = pending}
  <div class="stack card" role="group" aria-labelledby={id} onclickcapture={dropRepeat}>
    <div class="line head">
      <span class="icon">
        <Icon of={question.kind === 'approval' ? Hand : MessageCircleQuestion} />
      </span>
      <p {id} class="grow" dir="auto">
        {#if question.kind !== 'approval'}<code>{question.tool}</code> asks:{/if}
        <strong>{question.title}</strong>
      </p>
      {#if question.kind === 'approval' && question.policies}<Badge>
          {question.policies.join(', ')}
        </Badge>{/if}
      {#if questions.count > 1}<Badge>{questions.count - 1} more</Badge>{/if}
    </div>
    {#if question.kind === 'text'}
      <TextAnswer choices={question.choices} onanswer={answer} />
    {:else if question.kind === 'form'}
      <FormAnswer request={question} onanswer={answer} />
    {:else}
      <Approval {question} {session} onanswer={answer} />
    {/if}
  </div>
{/each}

<style>
  .card {
    gap: 8px;
    padding: 12px 14px;
    border: 1px solid var(--warn-line);
    border-radius: 10px;
    background: var(--warn-fill);
  }

  .head {
    align-items: start;
    overflow-wrap: anywhere;
  }

  .icon {
    display: flex;
    margin-top: 2px;
    color: var(--warn);
  }

  strong {
    font-weight: 600;
  }
</style>
