<script lang="ts">
  import type { Answer, Question } from '../../agent/question';
  import Button from '../kit/Button.svelte';
  import LongText from '../kit/LongText.svelte';

  interface Props {
    question: Extract<Question, { kind: 'approval' }>;
    onanswer: (answer: Answer) => void;
  }

  const { question, onanswer }: Props = $props();
  const ONE_LINE = 70;

  /** Characters that cannot be seen, or that reorder the text around them, are spelt out. */
  const text = $derived.by(() => {
    const spaced = JSON.stringify(question.arguments, null, 2).replace(
      /[\p{Cf}\p{Zl}\p{Zp}]/gu,
      (unseen) => `\\u{${unseen.codePointAt(0)?.toString(16) ?? ''}}`,
    );
    return spaced.length > ONE_LINE ? spaced : spaced.replace(/\n */g, ' ');
  });
</script>

{#if text !== '{}'}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (It scrolls, so the keyboard must reach it.) -->
  <div class="arguments" role="region" aria-label="Arguments" tabindex="0">
    <LongText mono {text} />
  </div>
{/if}
{#if question.note}<div class="small"><LongText text={question.note} /></div>{/if}
<div class="line wrap">
  <Button look="primary" onclick={() => onanswer({ choice: 'once' })}>Allow once</Button>
  <Button onclick={() => onanswer({ choice: 'always' })}>Always allow</Button>
  <Button onclick={() => onanswer({ choice: 'deny' })}>Deny</Button>
</div>

<style>
  .arguments {
    max-height: 40dvh;
    padding: 7px 10px;
    overflow-y: auto;
    border: 1px solid var(--warn-line);
    border-radius: var(--radius);
    background: var(--page);
  }
</style>
