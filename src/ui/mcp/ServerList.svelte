<script lang="ts">
  import { countOf } from '../../formats/plural';
  import { COMMAND_SERVER, serverName } from '../../workbench/library/mcp-entries';
  import Button from '../kit/Button.svelte';
  import { useApp } from '../state/app';
  import type { McpState } from '../state/mcp/mcp.svelte';
  import AddServer from './AddServer.svelte';
  import ServerCard from './ServerCard.svelte';

  const { mcp }: { mcp: McpState } = $props();
  const { library } = useApp();
  /** The servers that an earlier `paddock serve` ran, and whose tools are still in the library. */
  const absent = $derived(
    [...new Set(library.tools.flatMap((entry) => entry.mcp?.address ?? []))].filter(
      (address) => address.startsWith(COMMAND_SERVER) && !mcp.find(address),
    ),
  );
</script>

<p class="muted">
  A server's tools appear beside yours, under the same policies. Each tool asks before it runs.
</p>
{#each mcp.servers as server (server)}<ServerCard {mcp} {server} />{/each}
{#each absent as address (address)}
  {@const name = serverName(address)}
  <div class="line">
    <p class="grow">
      <code>{name}</code> is not running, so models are not offered its {countOf(
        mcp.toolsOf(address).length,
        'tool',
      )}.
      <code>paddock serve --mcp FILE</code> starts it.
    </p>
    <Button aria-label="Remove the tools of {name}" onclick={() => mcp.remove(address)}>
      Remove
    </Button>
  </div>
{/each}
<AddServer {mcp} />
