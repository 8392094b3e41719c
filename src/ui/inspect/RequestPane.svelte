<script lang="ts">
  import { SquareTerminal } from 'lucide';
  import { buildPrompt, endingOf, type Reply } from '../../agent';
  import { buildHttpRequest } from '../../models/connect';
  import { formatAsCurl, type Exchange } from '../../models/server/exchange';
  import { TAB_SERVER } from '../../models/tab/info';
  import { listToolSpecs } from '../../tools/run/code-mode';
  import { callModeOf } from '../../workbench/turn/model-choice';
  import type { StepExchange } from '../../workbench/turn/recorder';
  import CopyButton from '../kit/CopyButton.svelte';
  import Diff from '../kit/Diff.svelte';
  import { formatBytes, formatDuration } from '../kit/format';
  import LongText from '../kit/LongText.svelte';
  import Notice from '../kit/Notice.svelte';
  import Section from '../kit/Section.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { DEMO_SERVER } from '../state/connection/connection.svelte';
  import { indentJson } from '../transcript/indent-json';
  import RenderedPrompt from './RenderedPrompt.svelte';
  import Response from './Response.svelte';

  interface Props {
    session: Session;
    reply: Reply;
    /**
     * A step has several exchanges if its prompt was sent again to fit the context, or if a tool
     * asked the model.
     */
    exchanges: StepExchange[];
    previous?: Exchange;
  }

  const { session, reply, exchanges, previous }: Props = $props();
  const { connection, preferences } = useApp();
  const VIEWS = ['Body', 'Changes', 'Prompt', 'Response'] as const;
  let view = $state<(typeof VIEWS)[number]>('Body');
  let chosen = $state<{ step: string; index: number }>();
  const index = $derived(
    chosen?.step === reply.id ? chosen.index : exchanges.findLastIndex(({ inner }) => !inner),
  );
  const exchange = $derived(exchanges[index]);
  const ending = $derived(endingOf(reply));
  const wasSent = $derived(
    !!exchange || !(reply.running || (ending?.kind === 'denied' && ending.point === 'input')),
  );

  const isGuided = $derived(
    callModeOf({ name: reply.model ?? '', simulated: !!reply.simulated }, preferences.models) ===
      'guided',
  );
  const followedPlan = $derived(
    isGuided && !exchange && !!reply.calls && Object.keys(reply.usage ?? {}).length === 0,
  );

  /** Rebuilds a request that was not kept. Of the reply itself, only the masks are used. */
  function rebuildRequest(): Pick<Exchange, 'url' | 'headers' | 'body'> {
    const { settings } = session.chat;
    const { id, parent, role, masks, model = settings.model ?? '' } = reply;
    const messages = buildPrompt(
      [...session.writer.tree.pathTo(parent), { id, parent, role, masks, content: '' }],
      settings,
    );
    const agentEntry = session.agent.selection?.agents.find(
      ({ definition }) => definition.name === reply.agent,
    );
    const tools = listToolSpecs(
      session.agent.listTools(agentEntry?.definition).map(({ definition }) => definition),
      settings.codeMode,
    );
    const modelRef = { name: model, serverName: connection.findServerName(model) };
    return buildHttpRequest(
      connection.findServer(modelRef) ?? (modelRef.serverName ? TAB_SERVER : DEMO_SERVER),
      {
        ...modelRef,
        guided: isGuided || undefined,
      },
      { ...settings, messages, tools },
    );
  }

  const request = $derived(exchange ?? rebuildRequest());
  const { body } = $derived(request);
</script>

{#if followedPlan}
  <Section>
    <p class="muted">
      This step's calls followed from the guided plan and from earlier results. Nothing was sent.
    </p>
  </Section>
{:else if !wasSent}
  <Section>
    <p class="muted">
      {reply.running
        ? 'Nothing has been sent yet.'
        : 'A policy blocked this step, and nothing was sent.'}
    </p>
  </Section>
{:else}
  <Section>
    {#if exchanges.length > 1}
      <select
        aria-label="Request"
        bind:value={() => index, (index) => (chosen = { step: reply.id, index })}
      >
        {#each exchanges as { inner, response }, position (position)}
          <option value={position}>
            Request {position + 1}{inner ? ', made by a tool' : ''}: {response?.status ??
              'no answer'}
          </option>
        {/each}
      </select>
    {/if}
    {#if exchange}
      {@const { method, url, response, queuedMs } = exchange}
      <p class="address"><code>{method} {url}</code></p>
      <p class="small">
        {formatBytes(new Blob([body]).size)} ·
        {#if queuedMs >= 10}queued for {formatDuration(queuedMs)} ·{/if}
        {#if response}<span class={response.status < 300 ? 'good' : 'bad'}>
            status {response.status}
          </span>
          after {formatDuration(response.ms)}{:else}no answer{reply.running ? ' yet' : ''}{/if}
      </p>
    {:else}
      <Notice tone="warn">
        <p>
          This request was not kept. It is rebuilt from the chat with today's tools and options, and
          may differ from what was sent.{reply.agent
            ? " The rebuilt request lacks the agent's prompt and handoff tools."
            : ''}
        </p>
      </Notice>
    {/if}
    <div class="line">
      <div class="grow">
        <Tabs small label="Part of the request" tabs={VIEWS} bind:current={view} />
      </div>
      <CopyButton label="Copy the body" text={body} />
      <CopyButton label="Copy as curl" icon={SquareTerminal} text={formatAsCurl(request)} />
    </div>
  </Section>
  <Section>
    {#if view === 'Body'}
      <div class="muted">
        <LongText
          mono
          text={Object.entries(request.headers)
            .map((pair) => pair.join(': '))
            .join('\n')}
        />
      </div>
      <LongText mono text={indentJson(body)} />
    {:else if view === 'Changes'}
      {#if previous && exchange}
        <p class="small">Changes since the previous step.</p>
        <Diff before={indentJson(previous.body)} after={indentJson(body)} />
      {:else}
        <p class="muted">There is no earlier request to compare with.</p>
      {/if}
    {:else if view === 'Prompt'}
      {#key body}<RenderedPrompt {body} name={reply.model ?? session.model?.name ?? ''} />{/key}
    {:else if exchange}
      <Response {exchange} />
    {:else}
      <p class="muted">The response was not kept.</p>
    {/if}
  </Section>
{/if}

<style>
  .address {
    margin-bottom: -6px;
    overflow-wrap: anywhere;
  }
</style>
