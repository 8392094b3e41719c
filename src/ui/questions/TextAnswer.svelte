<script lang="ts">
  import type { Answer } from '../../agent';
  import Button from '../kit/Button.svelte';
  import { onSubmitKey } from '../kit/keys';

  const { choices, onanswer }: { choices: string[]; onanswer: (answer: Answer) => void } = $props();
  let typed = $state('');
  const say = (text: string): void => onanswer({ choice: 'once', text });
</script>

{#if choices.length === 0}
  <textarea
    aria-label="Your answer"
    rows="1"
    dir="auto"
    bind:value={typed}
    onkeydown={onSubmitKey(() => say(typed))}></textarea>
{/if}
<div class="line wrap">
  {#each choices as choice, index (index)}
    <Button onclick={() => say(choice)}>{choice}</Button>
  {:else}
    <Button look="primary" onclick={() => say(typed)}>Answer</Button>
  {/each}
  <Button look="quiet" onclick={() => onanswer({ choice: 'deny' })}>Do not answer</Button>
</div>
