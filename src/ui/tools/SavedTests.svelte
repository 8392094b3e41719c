<script lang="ts">
  import { CircleCheck, CircleDashed, CircleX, Play, Square, Trash2 } from 'lucide';
  import { onDestroy, onMount } from 'svelte';
  import { SvelteMap } from 'svelte/reactivity';
  import { countOf } from '../../formats/plural';
  import { findTestDifference } from '../../tools/saved-tests';
  import type { Tool, ToolTest } from '../../tools/tool';
  import type { ToolEntry } from '../../workbench/library/library';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import LongText from '../kit/LongText.svelte';
  import Row from '../kit/Row.svelte';
  import QuestionCard from '../questions/QuestionCard.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { ToolRunner } from './tool-runner.svelte';

  interface Props {
    entries: readonly ToolEntry[];
    session?: Session;
    atOnce?: boolean;
  }

  const { entries, session, atOnce = false }: Props = $props();
  const app = useApp();
  const trials = new ToolRunner(app, () => session);
  const cases = $derived(
    entries.flatMap((entry) => (entry.definition.tests ?? []).map((test) => ({ entry, test }))),
  );

  /** A verdict holds only for the definition that it was reached with. */
  const verdicts = new SvelteMap<ToolTest, { tool: Tool; difference?: string }>();
  const judged = $derived(
    cases.map((one) => {
      const verdict = verdicts.get(one.test);
      return { ...one, verdict: verdict?.tool === one.entry.definition ? verdict : undefined };
    }),
  );
  const passed = $derived(judged.filter(({ verdict }) => verdict && !verdict.difference).length);

  async function runAll(): Promise<void> {
    verdicts.clear();
    for (const { entry, test } of cases) {
      const trial = await trials.run(entry, test.arguments, true);
      if (trial.failure?.kind === 'stopped') return;
      verdicts.set(test, { tool: entry.definition, difference: findTestDifference(test, trial) });
    }
  }

  function remove({ key }: ToolEntry, test: ToolTest): void {
    app.library.changeTool(key, ({ definition }) => ({
      definition: { ...definition, tests: definition.tests?.filter((other) => other !== test) },
    }));
  }

  onMount(() => void (atOnce && runAll()));
  onDestroy(() => trials.cancel());
</script>

{#if cases.length === 0}
  <p class="muted">There are no tests yet. Try a tool, and press Save as test.</p>
{:else}
  <div class="line">
    <p class="grow" role="status">
      {judged.every(({ verdict }) => verdict)
        ? `${passed} of ${cases.length} passed`
        : countOf(cases.length, 'test')}
    </p>
    <Button
      icon={trials.running ? Square : Play}
      onclick={() => (trials.running ? trials.cancel() : runAll())}
    >
      {trials.running ? 'Cancel' : 'Run all'}
    </Button>
  </div>
  <QuestionCard questions={trials.questions} />
  <div>
    {#each judged as { entry, test, verdict }, index (index)}
      {@const expected = test.failure
        ? `a failure of the kind ${test.failure}`
        : (test.result ?? 'any result')}
      <Row
        icon={verdict ? (verdict.difference ? CircleX : CircleCheck) : CircleDashed}
        tone={verdict ? (verdict.difference ? 'bad' : 'good') : 'plain'}
        name={entry.definition.name}
        gist="{JSON.stringify(test.arguments)} → {expected}"
        joinsAbove={index > 0}
        joinsBelow={index < cases.length - 1}
        open={!!verdict?.difference}
      >
        {#snippet aside()}
          {#if verdict}<Badge tone={verdict.difference ? 'bad' : 'plain'}>
              {verdict.difference ? 'failed' : 'passed'}
            </Badge>{/if}
        {/snippet}
        <LongText mono text={`${JSON.stringify(test.arguments)} should give ${expected}`} />
        {#if verdict?.difference}<div class="bad">
            <LongText mono text={verdict.difference} />
          </div>{/if}
        <Button icon={Trash2} onclick={() => remove(entry, test)}>Remove the test</Button>
      </Row>
    {/each}
  </div>
{/if}
