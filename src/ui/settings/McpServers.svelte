<script lang="ts">
  import { RefreshCw, Trash2 } from 'lucide';
  import { countOf } from '../../formats/plural';
  import { errorMessage } from '../../formats/result';
  import { readWebAddress } from '../../formats/web-address';
  import type { McpServer } from '../../tools/mcp/clients';
  import { buildMcpEntries } from '../../workbench/library/mcp-entries';
  import Button from '../kit/Button.svelte';
  import TextField from '../kit/TextField.svelte';
  import { useApp } from '../state/app';

  const { library, preferences, store, notices, mcp } = useApp();
  const servers = $derived(preferences.values.mcpServers ?? []);
  let form = $state({ address: '', token: '' });
  let report = $state.raw<{ text: string; failed?: true }>();

  const listToolKeys = (address: string): string[] =>
    library.tools.filter(({ mcp }) => mcp?.address === address).map(({ key }) => key);
  const listOtherServers = (address: string): McpServer[] =>
    servers.filter((server) => server.address !== address);

  async function deleteTools(keys: string[]): Promise<void> {
    await notices.saving(Promise.all(keys.map((key) => store.deleteEntry('tools', key))));
    await library.reload();
  }

  /** Updates the library to the tools that the server lists, and returns whether the server answered. */
  async function refresh(server: McpServer): Promise<boolean> {
    const { address } = server;
    report = { text: `Asking ${address}…` };
    try {
      const entries = buildMcpEntries(library, address, await (await mcp()).list(server));
      const gone = listToolKeys(address).filter(
        (key) => !entries.some((entry) => entry.key === key),
      );
      await Promise.all([
        preferences.set({ mcpServers: [...listOtherServers(address), server] }),
        library.save('tools', ...entries),
      ]);
      await deleteTools(gone);
      const lost = gone.length > 0 ? ` It no longer has ${countOf(gone.length, 'other')}.` : '';
      report = { text: `${address} has ${countOf(entries.length, 'tool')}.${lost}` };
      return true;
    } catch (error) {
      report = { text: errorMessage(error), failed: true };
      return false;
    }
  }

  async function add(): Promise<void> {
    const url = readWebAddress(form.address);
    if (!url.ok) {
      report = { text: url.message, failed: true };
      return;
    }
    const token = form.token.trim().replace(/^Bearer\s+/i, '') || undefined;
    if (await refresh({ address: url.value.href, token })) form = { address: '', token: '' };
  }

  async function remove(address: string): Promise<void> {
    report = undefined;
    await Promise.all([
      deleteTools(listToolKeys(address)),
      preferences.set({ mcpServers: listOtherServers(address) }),
    ]);
  }
</script>

<p class="muted">
  A server's tools appear beside yours, under the same policies. Each tool asks before it runs.
</p>
{#each servers as server (server.address)}
  {@const { address } = server}
  <div class="line">
    <code class="grow clip">{address}</code>
    <span class="small">{countOf(listToolKeys(address).length, 'tool')}</span>
    <Button icon={RefreshCw} label="Refresh {address}" onclick={() => refresh(server)} />
    <Button icon={Trash2} label="Remove {address} and its tools" onclick={() => remove(address)} />
  </div>
{/each}
<div class="pair">
  <TextField
    label="MCP address"
    placeholder="http://localhost:3000/mcp"
    bind:value={form.address}
    onsubmit={add}
  />
  <TextField
    label="MCP token, if it needs one"
    type="password"
    bind:value={form.token}
    onsubmit={add}
  />
</div>
<div><Button onclick={add}>Add the server</Button></div>
<p class:bad={report?.failed} role="status">{report?.text}</p>
