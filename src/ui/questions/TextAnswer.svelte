<script lang="ts">
  import type { Answer } from '../../agent';
  import Button from '../kit/Button.svelte';
  import { onSubmitKey } from '../kit/keys';

  const { choices, onanswer }: { choices: string[]; onanswer: (answer: Answer) => void } = $props();
  let typed = $state('');
  const answerWith = (text: string): void => onanswer({ choice: 'once', text });
</script>

{#if choices.length === 0}
  <textarea
    aria-label="Your answer"
    rows="1"
    dir="auto"
    bind:value={typed}
    onkeydown={onSubmitKey(() => answerWith(typed))}></textarea>
{/if}
<div class="line wrap">
  {#each choices as choice, index (index)}
    <Button onclick={() => answerWith(choice)}>{choice}</Button>
  {:else}
    <Button variant="primary" onclick={() => answerWith(typed)}>Answer</Button>
  {/each}
  <Button variant="quiet" onclick={() => onanswer({ choice: 'deny' })}>Do not answer</Button>
</div>
