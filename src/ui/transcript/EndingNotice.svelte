<script lang="ts">
  import { smallestWindowFor, type Ending, type Message } from '../../agent';
  import { explainEnding } from '../../workbench/turn/endings';
  import Button from '../kit/Button.svelte';
  import LongText from '../kit/LongText.svelte';
  import Notice from '../kit/Notice.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { DEMO } from '../state/connection/connection.svelte';
  import { buildRepairPrompt } from './repair-prompt';

  interface Props {
    session: Session;
    last: Message;
    ending: Ending;
    /** Whether the turn is the last of its branch. Only that turn can be continued or retried. */
    isLatest: boolean;
  }

  const { session, last, ending, isLatest }: Props = $props();
  const { chats, preferences } = useApp();
  const failure = $derived(ending.kind === 'failed' ? ending.failure : undefined);
  const tone = $derived.by(() => {
    if (failure || ending.kind === 'denied') return 'bad';
    return ending.kind === 'stopped' || ending.kind === 'client-calls' ? 'plain' : 'warn';
  });
  const isAtLimit = $derived(
    ['length', 'step-limit', 'repeat-limit'].includes(ending.kind) || failure?.kind === 'context',
  );

  const largerContext = $derived(
    !session.model?.fixedWindow && failure?.promptTokens && smallestWindowFor(failure.promptTokens),
  );
  const mayGuide = $derived(session.model !== DEMO && !session.model?.guided);
  /** Only one repair is offered, because a model that fails twice seldom succeeds on a third try. */
  const mayRepair = $derived(
    !session.branch.path.findLast((message) => message.role === 'user')?.repair,
  );

  function retryWith(num_ctx: number): void {
    session.setContextWindow(num_ctx);
    void session.turns.runFrom(last.parent);
  }

  function guide(): void {
    if (session.model) preferences.setCallMode(session.model.name, 'guided');
    void session.turns.runFrom(last.parent);
  }

  function runWritten(always: boolean): void {
    if (always && session.model) preferences.setCallMode(session.model.name, 'text');
    void session.turns.runWrittenCalls(last.id);
  }
</script>

<Notice {tone}>
  <p>{explainEnding(last, ending)}</p>
  {#if failure?.detail}<div class="muted"><LongText mono text={failure.detail} /></div>{/if}
  {#snippet actions()}
    {#if isLatest}
      {#if ending.kind === 'written-calls'}
        <Button variant="primary" onclick={() => runWritten(false)}>Run it once</Button>
        <Button onclick={() => runWritten(true)}>Always run for this model</Button>
        {#if mayGuide}<Button onclick={guide}>Use guided calls</Button>{/if}
      {:else if last.role === 'tool'}
        <Button onclick={() => session.turns.runFrom(last.id)}>Continue</Button>
      {:else}
        {#if largerContext}<Button variant="primary" onclick={() => retryWith(largerContext)}>
            Raise the context to {largerContext}
          </Button>{/if}
        {#if failure?.kind === 'no-tools' && mayGuide}<Button variant="primary" onclick={guide}>
            Use guided calls
          </Button>{/if}
        {#if ending.kind === 'malformed' && mayRepair}
          <Button
            variant="primary"
            onclick={() =>
              session.turns.send({ content: buildRepairPrompt(ending.faults), repair: true })}
          >
            Ask the model to repair it
          </Button>
        {/if}
        <Button onclick={() => session.turns.runFrom(last.parent)}>Retry</Button>
      {/if}
      {#if isAtLimit}<Button onclick={() => chats.pane.show('Options')}>
          Change the limit
        </Button>{/if}
    {/if}
  {/snippet}
</Notice>
