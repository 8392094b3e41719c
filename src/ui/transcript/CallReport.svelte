<script lang="ts">
  import type { CallState } from '../../agent';
  import LongText from '../kit/LongText.svelte';
  import { formatArguments } from './call-summary';
  import Decisions from './Decisions.svelte';

  const {
    content,
    failure,
    held,
    original,
    conversions = [],
    decisions = [],
    approvals = [],
    logs = [],
  }: Partial<CallState> = $props();
  const CHOICES = { once: 'You agreed', always: 'You agreed for good', deny: 'You declined' };
  const matched = $derived(decisions.filter(({ match }) => match !== undefined));
</script>

<!-- The details and the outcome of a call. The transcript and the tool editor both use this. -->
{#if original}
  <p class="caption">The model sent</p>
  <LongText mono text={formatArguments(original)} />
{/if}
{#if conversions.length > 0}
  <p class="caption">Converted to fit the parameters</p>
  <LongText
    mono
    text={conversions
      .map(
        ({ path, from, to }) =>
          `${path}: ${JSON.stringify(from)} → ${to === undefined ? 'left out' : JSON.stringify(to)}`,
      )
      .join('\n')}
  />
{/if}
{#if matched.length > 0}
  <p class="caption">Policies</p>
  <Decisions decisions={matched} />
{/if}
{#each approvals as { title, choice }, index (index)}
  <p><span class="caption">{CHOICES[choice]}:</span> {title}</p>
{/each}
{#if logs.length > 0}
  <p class="caption">Console</p>
  <LongText
    mono
    text={logs.map(({ level, text }) => (level === 'log' ? text : `${level}: ${text}`)).join('\n')}
  />
{/if}
{#if held && failure?.kind !== 'denied'}
  <p class="muted">This result is kept only if the policies pass the tool's result unchanged.</p>
{:else if failure}
  <p class="caption">Failed: {failure.kind}{failure.line ? `, on line ${failure.line}` : ''}</p>
  <div class="bad"><LongText text={[failure.message, ...(failure.hints ?? [])].join('\n')} /></div>
{:else if content !== undefined}
  <p class="caption">Result</p>
  {#if content}<LongText mono text={content} />{:else}<p class="muted">An empty text</p>{/if}
{/if}
