<script lang="ts">
  import { ArrowDown, ArrowUp, RefreshCw, ScrollText, Trash2 } from 'lucide';
  import { countOf } from '../../formats/plural';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import LongText from '../kit/LongText.svelte';
  import Notice from '../kit/Notice.svelte';
  import Row from '../kit/Row.svelte';
  import Switch from '../kit/Switch.svelte';
  import { useApp } from '../state/app';
  import type { McpState } from '../state/mcp/mcp.svelte';
  import type { McpServerState } from '../state/mcp/server.svelte';
  import { toHref } from '../state/navigation/router.svelte';

  const { mcp, server }: { mcp: McpState; server: McpServerState } = $props();
  const { library } = useApp();
  const { name, status, traffic } = $derived(server);
  const tools = $derived(mcp.toolsOf(server.address));
  let showsTraffic = $state(false);

  const STATES = {
    closed: ['not connected', 'plain'],
    connecting: ['connecting', 'plain'],
    connected: ['connected', 'plain'],
    'needs-sign-in': ['needs a sign-in', 'warn'],
    failed: ['failed', 'bad'],
  } as const;
  const TRAFFIC_ICONS = { sent: ArrowUp, received: ArrowDown, log: ScrollText };

  async function restart(): Promise<void> {
    await server.session.close().catch(() => undefined);
    await server.session.refresh();
  }
</script>

<div class="stack card" role="group" aria-label="MCP server {name}">
  <div class="line">
    <code class="grow clip">{name}</code>
    <Badge tone={STATES[status.state][1]}>{STATES[status.state][0]}</Badge>
    <Button icon={RefreshCw} label="Refresh {name}" onclick={() => server.session.refresh()} />
    {#if server.isOfCommand}
      <Button aria-label="Restart {name}" onclick={restart}>Restart</Button>
    {:else}
      <Button
        icon={Trash2}
        label="Remove {name} and its tools"
        onclick={() => mcp.remove(server.address)}
      />
    {/if}
  </div>
  {#if status.state === 'connected'}
    {@const { identity, prompts, resources } = status.offer}
    <p class="small">
      {identity}. {countOf(tools.length, 'tool')}, {countOf(prompts.length, 'prompt')} and {countOf(
        resources.length,
        'resource',
      )}.
    </p>
  {:else if status.state === 'failed'}
    <Notice tone="bad"><LongText text={status.message} /></Notice>
  {:else if status.state === 'needs-sign-in'}
    <p>
      <a href={status.signInUrl} target="_blank" rel="noreferrer">Sign in</a> at {new URL(
        status.signInUrl,
      ).host}, in a new tab.
    </p>
  {/if}
  <div>
    {#each tools as entry (entry.key)}
      {@const { name, description } = entry.definition}
      <div class="line">
        <Switch
          label={name}
          checked={entry.enabled}
          onchange={(on) => library.setEnabled('tools', entry, on)}
        />
        <a href={toHref({ screen: 'tools', id: entry.key })}><code>{name}</code></a>
        <span class="grow clip small">{description}</span>
      </div>
    {/each}
  </div>
  <div>
    <Button
      variant="quiet"
      aria-expanded={showsTraffic}
      onclick={() => (showsTraffic = !showsTraffic)}
    >
      Traffic ({traffic.length})
    </Button>
  </div>
  {#if showsTraffic}
    <div class="traffic">
      {#each traffic.toReversed() as entry, index (entry)}
        <Row
          icon={TRAFFIC_ICONS[entry.kind]}
          name={entry.kind}
          summary={entry.summary}
          joinsAbove={index > 0}
          joinsBelow={index < traffic.length - 1}
        >
          {#snippet aside()}<span class="small">
              {new Date(entry.at).toLocaleTimeString()}
            </span>{/snippet}
          <LongText mono text={entry.text} />
        </Row>
      {:else}
        <p class="muted">Nothing has been sent yet.</p>
      {/each}
    </div>
  {/if}
</div>

<style>
  .card {
    padding: 12px 14px;
    border: 1px solid var(--line);
    border-radius: 10px;
  }

  a:has(code) {
    color: inherit;
    text-decoration: none;
  }

  .traffic {
    max-height: 50dvh;
    overflow-y: auto;
  }
</style>
