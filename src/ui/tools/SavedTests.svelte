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
    runsOnMount?: boolean;
  }

  const { entries, session, runsOnMount = false }: Props = $props();
  const app = useApp();
  const runner = new ToolRunner(app, () => session);
  const PASSED = { icon: CircleCheck, tone: 'good' } as const;
  const FAILED = { icon: CircleX, tone: 'bad' } as const;
  const NOT_RUN = { icon: CircleDashed, tone: 'plain' } as const;
  const cases = $derived(
    entries.flatMap((entry) => (entry.definition.tests ?? []).map((test) => ({ entry, test }))),
  );

  /** A verdict is valid only for the version of the tool that was tested. */
  const verdicts = new SvelteMap<ToolTest, { tool: Tool; difference?: string }>();
  const results = $derived(
    cases.map((testCase) => {
      const verdict = verdicts.get(testCase.test);
      return {
        ...testCase,
        verdict: verdict?.tool === testCase.entry.definition ? verdict : undefined,
      };
    }),
  );
  const passed = $derived(results.filter(({ verdict }) => verdict && !verdict.difference).length);

  async function runAll(): Promise<void> {
    verdicts.clear();
    for (const { entry, test } of cases) {
      const run = await runner.run(entry, test.arguments, true);
      if (run.failure?.kind === 'stopped') return;
      verdicts.set(test, { tool: entry.definition, difference: findTestDifference(test, run) });
    }
  }

  function remove({ key }: ToolEntry, test: ToolTest): void {
    app.library.changeTool(key, ({ definition }) => ({
      definition: { ...definition, tests: definition.tests?.filter((other) => other !== test) },
    }));
  }

  onMount(() => void (runsOnMount && runAll()));
  onDestroy(() => runner.cancel());
</script>

{#if cases.length === 0}
  <p class="muted">There are no tests yet. Try a tool, and press Save as test.</p>
{:else}
  <div class="line">
    <p class="grow" role="status">
      {results.every(({ verdict }) => verdict)
        ? `${passed} of ${cases.length} passed`
        : countOf(cases.length, 'test')}
    </p>
    <Button
      icon={runner.running ? Square : Play}
      onclick={() => (runner.running ? runner.cancel() : runAll())}
    >
      {runner.running ? 'Cancel' : 'Run all'}
    </Button>
  </div>
  <QuestionCard questions={runner.questions} />
  <div>
    {#each results as { entry, test, verdict }, index (index)}
      {@const expected = test.failure
        ? `a failure of the kind ${test.failure}`
        : (test.result ?? 'any result')}
      {@const outcome = verdict?.difference ? FAILED : PASSED}
      <Row
        {...verdict ? outcome : NOT_RUN}
        name={entry.definition.name}
        summary="{JSON.stringify(test.arguments)} → {expected}"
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
