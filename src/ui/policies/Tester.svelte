<script lang="ts">
  import { isChange, type Point, type ToolCallRequest } from '../../agent';
  import { readJsonObject } from '../../formats/read-json';
  import { errorMessage, type Result } from '../../formats/result';
  import { stringifyAs } from '../../formats/yaml';
  import { PAYLOAD_FIELD } from '../../policy/context';
  import type { Evaluation } from '../../policy/engine';
  import { isRemote, listPoints, type Policy } from '../../policy/policy';
  import { buildSampleContext } from '../../policy/samples';
  import { buildSampleArguments } from '../../tools/parameters';
  import { identityMetadata, tryPolicies } from '../../workbench/turn/policies';
  import { afterTyping } from '../kit/after-typing';
  import Button from '../kit/Button.svelte';
  import LongText from '../kit/LongText.svelte';
  import Section from '../kit/Section.svelte';
  import QuestionCard from '../questions/QuestionCard.svelte';
  import { useApp } from '../state/app';
  import { Questions } from '../state/questions/questions.svelte';
  import { createPolicyContext } from '../state/runtime/policy-context';
  import Decisions from '../transcript/Decisions.svelte';
  import DryRun from './DryRun.svelte';

  const { policy }: { policy: Policy } = $props();
  const app = useApp();
  const questions = new Questions((text) => app.notices.announce(text));
  const identity = identityMetadata({ chatId: 'test', time: Date.now() });

  let chosen = $state<Point>();
  const points = $derived(listPoints(policy));
  const point = $derived(points.find((point) => point === chosen) ?? points[0] ?? 'input');
  const typed = $state<Partial<Record<Point, string>>>({});
  const text = $derived(
    typed[point] ?? stringifyAs('JSON', buildSampleContext(point, sampleCall(), identity)).trim(),
  );
  let outcome = $state.raw<Result<Evaluation>>();
  let running: AbortController | undefined;
  let showsDryRun = $state(false);

  /**
   * Builds a call of the first tool that the policy names, with every parameter that a rule could
   * test.
   */
  function sampleCall(): ToolCallRequest {
    const name = policy.tools?.[0] ?? 'delete_file';
    const tool = app.library.tools.find(({ definition }) => definition.name === name)?.definition;
    return {
      name,
      arguments: tool ? buildSampleArguments(tool.parameters, 'all') : { path: 'notes.txt' },
    };
  }

  async function run(): Promise<void> {
    running?.abort();
    running = new AbortController();
    const { signal } = running;
    const context = readJsonObject(text, 'The context');
    const result = context.ok
      ? await createPolicyContext(app)
          .then((policyContext) =>
            tryPolicies(policyContext, [policy], {
              point,
              context: context.value,
              signal,
              ask: questions.ask,
            }),
          )
          .catch((error: unknown) => ({ ok: false, message: errorMessage(error) }) as const)
      : context;
    if (!signal.aborted) outcome = result;
  }

  // A remote policy is evaluated only when the user presses the button, and not on every keystroke.
  $effect(() => {
    // Reading `point` and `text` here makes the effect run again when they change.
    const isLive = [policy, point, text].every(Boolean) && !isRemote(policy);
    if (!isLive) outcome = undefined;
    const cancel = isLive ? afterTyping(run, () => undefined) : undefined;
    return () => {
      cancel?.();
      running?.abort();
    };
  });
</script>

<Section title="Try it">
  {#snippet aside()}
    <select aria-label="Point to try" bind:value={() => point, (point) => (chosen = point)}>
      {#each new Set(points) as value (value)}<option {value}>{value}</option>{/each}
    </select>
    <Button onclick={() => (showsDryRun = true)}>Dry run</Button>
  {/snippet}
  <div class="pair">
    <textarea
      class="mono"
      aria-label="Context"
      spellcheck="false"
      bind:value={() => text, (text) => (typed[point] = text)}></textarea>
    <div class="stack">
      {#if isRemote(policy)}<div>
          <Button variant="primary" onclick={run}>Ask the server</Button>
        </div>{/if}
      <QuestionCard {questions} />
      <div class="stack report" role="status" aria-label="Decision">
        {#if outcome?.ok}
          {@const { decisions, context } = outcome.value}
          {#if decisions.some(({ match }) => match)}
            <Decisions {decisions} />
          {:else}
            <p>
              <strong>Allowed.</strong> The policy {decisions.length > 0
                ? 'has nothing against it'
                : 'does not apply to this tool'}.
            </p>
          {/if}
          {#if decisions.some(isChange)}
            <LongText
              mono
              text={stringifyAs('JSON', { [PAYLOAD_FIELD[point]]: context[PAYLOAD_FIELD[point]] })}
            />
          {/if}
        {:else if outcome}
          <p class="bad">{outcome.message}</p>
        {/if}
      </div>
    </div>
  </div>
</Section>

{#if showsDryRun}<DryRun policies={[policy]} onclose={() => (showsDryRun = false)} />{/if}

<style>
  select {
    width: auto;
  }

  textarea {
    max-height: 300px;
  }

  .report {
    font-size: 0.8125rem;
  }

  strong {
    font-weight: 600;
  }
</style>
