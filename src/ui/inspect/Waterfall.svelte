<script lang="ts">
  import { ATTR } from '../../telemetry/names';
  import { PHASES, type Bar } from '../../telemetry/waterfall';
  import Button from '../kit/Button.svelte';
  import { formatDuration } from '../kit/format';
  import LongText from '../kit/LongText.svelte';

  /** `totalMs` is the time that the full width of the track stands for. */
  const { bars, totalMs }: { bars: Bar[]; totalMs: number } = $props();
  let openSpanId = $state<string>();
  let shownCount = $state(200);
  const toPercent = (ms: number): string => `${(ms / Math.max(1, totalMs)) * 99}%`;

  function describeSpan({ span, phases }: Bar): string {
    const times = phases ? PHASES.map((phase) => `${phase}: ${formatDuration(phases[phase])}`) : [];
    return [
      span.name,
      ...times,
      ...Object.entries({ ...span.attributes, ...span.content }).map(
        ([name, value]) => `${name}: ${String(value)}`,
      ),
    ].join('\n');
  }
</script>

<div role="list" aria-label="Spans">
  {#each bars.slice(0, shownCount) as bar (bar.span.id)}
    {@const { span, label, depth, fromMs, ms, phases } = bar}
    {@const error = span.attributes[ATTR.error]}
    {@const note = error ?? span.attributes[ATTR.decision]}
    <div role="listitem">
      <button
        type="button"
        class="item"
        aria-expanded={openSpanId === span.id}
        onclick={() => (openSpanId = openSpanId === span.id ? undefined : span.id)}
      >
        <span class="clip" style:padding-left="{depth * 10}px" title={label}>
          <span class="unseen">{span.role}</span>
          <code>{label}</code>
          {#if note && note !== 'allow'}<span class="small" class:bad={error}>{note}</span>{/if}
        </span>
        <span class="track">
          <span
            class="bar {span.role}"
            class:error
            style:margin-left={toPercent(fromMs)}
            style:width={toPercent(ms)}
          >
            {#if phases}{#each PHASES as phase (phase)}<span
                  class={phase}
                  style:flex-grow={phases[phase] * 1000}
                ></span>{/each}{/if}
          </span>
        </span>
        <span class="small time">{span.end === undefined ? '…' : formatDuration(ms)}</span>
      </button>
      {#if ATTR.handoffFrom in span.attributes}
        <p class="small detail">
          From {span.attributes[ATTR.handoffFrom]}{span.note ? `: ${span.note}` : ''}
        </p>
      {/if}
      {#if openSpanId === span.id}<div class="detail muted">
          <LongText mono text={describeSpan(bar)} />
        </div>{/if}
    </div>
  {/each}
</div>
{#if bars.length > shownCount}<div>
    <Button variant="quiet" onclick={() => (shownCount *= 4)}>Show more</Button>
  </div>{/if}
{#if bars.some(({ phases }) => phases)}
  <p class="line wrap small">
    {#each PHASES as phase (phase)}
      <span>
        <span class="key {phase}"></span>
        {{
          waiting: 'waiting',
          loading: 'loading the model',
          reading: 'reading the prompt',
          generating: 'generating',
        }[phase]}
      </span>
    {/each}
  </p>
{/if}

<style>
  .item {
    position: relative;
    display: grid;
    grid-template-columns: minmax(0, 9fr) minmax(0, 8fr) 3.4rem;
    min-height: 26px;
    padding: 0 4px;
  }

  .bar {
    display: flex;
    min-width: 3px;
    height: 10px;
    overflow: hidden;
    border-radius: 3px;
    background: var(--muted);
  }

  .time {
    text-align: end;
    white-space: nowrap;
  }

  .small.bad {
    color: var(--bad);
  }

  .detail {
    padding: 2px 4px 8px 14px;
  }

  .key {
    display: inline-block;
    width: 9px;
    height: 9px;
    border-radius: 2px;
  }

  .agent,
  .waiting {
    background: var(--edge);
  }

  .tool,
  .host {
    background: var(--accent);
  }

  .speech {
    background: var(--code-keyword);
  }

  .wait {
    background: var(--warn-line);
  }

  .loading {
    background: var(--code-number);
  }

  .reading {
    background: var(--code-keyword);
  }

  .model,
  .generating {
    background: var(--code-name);
  }

  .error {
    background: var(--bad);
  }
</style>
