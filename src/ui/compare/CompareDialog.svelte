<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import LongText from '../kit/LongText.svelte';
  import Notice from '../kit/Notice.svelte';
  import TextArea from '../kit/TextArea.svelte';
  import QuestionCard from '../questions/QuestionCard.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import AnswerColumn from './AnswerColumn.svelte';
  import { Comparison, MAX_ANSWERS, type Candidate } from './comparison.svelte';

  const { session, onclose }: { session: Session; onclose: () => void } = $props();
  const { connection, library, router } = useApp();
  const comparison = untrack(() => new Comparison(session, connection, router.overlaySubject));
  onDestroy(() => comparison.cancel());

  const { question, answers, isRunning, waiting } = $derived(comparison);
  const listEnabled = (kind: 'agents' | 'scenarios'): string[] =>
    library[kind].filter(({ enabled }) => enabled).map(({ definition }) => definition.name);
  const groups = $derived<Record<string, Candidate[]>>({
    Models: connection.choices.map((model) => ({ label: model.name, model })),
    Agents: listEnabled('agents').map((agent) => ({ label: agent, cast: { agent } })),
    Scenarios: listEnabled('scenarios').map((scenario) => ({
      label: scenario,
      cast: { scenario },
    })),
  });

  /** Each key is a group and a label. */
  let picked = $state<string[]>([]);
  const candidates = $derived(
    Object.entries(groups).flatMap(([group, all]) =>
      all.filter(({ label }) => picked.includes(group + label)),
    ),
  );
  const isBusy = $derived(isRunning || session.busy);
  const canAsk = $derived(
    question ? candidates.length > 0 : candidates.length > 1 && !!session.draft.text.trim(),
  );
  const problem = $derived(session.turns.error ?? session.turns.obstacle);

  function ask(): void {
    void comparison.ask(candidates);
    picked = [];
  }

  function stop(): void {
    comparison.cancel();
    void session.turns.stop();
  }
</script>

<Dialog title="Compare answers" wide="widest" {onclose}>
  {#if question}
    <div class="question"><LongText text={question.content} /></div>
  {:else}
    <TextArea
      label="Question"
      bind:value={() => session.draft.text, (text) => session.draft.set({ text })}
    />
  {/if}
  <QuestionCard {session} questions={session.questions} />
  {#if problem}<Notice tone="bad" alert><p>{problem}</p></Notice>{/if}
  {#if waiting.length > 0}<p class="muted">
      Next: {waiting.map(({ label }) => label).join(', ')}
    </p>{/if}
  {#if !isBusy}
    <p class="muted">
      {question
        ? 'Pick more models or agents to ask.'
        : `Pick two to ${MAX_ANSWERS} models or agents.`}
      They answer one after another, so that their times are fair.
    </p>
    {#each Object.entries(groups).filter(([, all]) => all.length > 0) as [group, all] (group)}
      <div class="line wrap" role="group" aria-label={group}>
        <span class="caption">{group}</span>
        {#each all as candidate (candidate.label)}
          {@const key = group + candidate.label}
          <label class="line">
            <input
              type="checkbox"
              bind:checked={
                () => picked.includes(key),
                (on) => (picked = on ? [...picked, key] : picked.filter((other) => other !== key))
              }
              disabled={picked.length >= MAX_ANSWERS && !picked.includes(key)}
            />
            {candidate.label}
          </label>
          {#if 'model' in candidate && candidate.model.cloud}<Badge tone="warn">cloud</Badge>{/if}
        {/each}
      </div>
    {/each}
  {/if}
  {#if answers.length > 0}
    <div class="answers">
      {#each answers.slice(-MAX_ANSWERS) as messages (messages[0]?.id)}
        <AnswerColumn
          {messages}
          disabled={isBusy}
          onchoose={() => {
            comparison.continueWith(messages);
            onclose();
          }}
        />
      {/each}
    </div>
  {/if}
  {#if answers.length > MAX_ANSWERS}<p class="small">
      These are the latest {MAX_ANSWERS} answers. The others are branches of the chat too.
    </p>{/if}
  {#snippet actions()}
    <Button onclick={onclose}>Close</Button>
    <Button
      variant={isBusy ? 'plain' : 'primary'}
      disabled={!isBusy && !canAsk}
      onclick={isBusy ? stop : ask}
    >
      {isBusy ? 'Stop comparing' : 'Ask'}
    </Button>
  {/snippet}
</Dialog>

<style>
  .question {
    padding: 8px 12px;
    border-radius: 10px;
    background: var(--fill);
  }

  .answers {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(260px, 100%), 1fr));
    gap: 12px;
  }

  .caption {
    width: 70px;
  }

  label {
    gap: 2px;
  }
</style>
