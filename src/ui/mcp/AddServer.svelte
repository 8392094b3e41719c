<script lang="ts">
  import { countOf } from '../../formats/plural';
  import type { HttpServer } from '../../tools/mcp/config';
  import Button from '../kit/Button.svelte';
  import LongText from '../kit/LongText.svelte';
  import TextArea from '../kit/TextArea.svelte';
  import TextField from '../kit/TextField.svelte';
  import type { McpState } from '../state/mcp/mcp.svelte';
  import { BLANK_SERVER, readPastedServers, readServerFields } from './server-fields';

  const { mcp }: { mcp: McpState } = $props();
  let fields = $state({ ...BLANK_SERVER });
  let pasted = $state('');
  let report = $state.raw<{ text: string; failed?: boolean }>();

  /** Returns a sentence about the server, and whether it was kept. */
  async function add(settings: HttpServer): Promise<{ text: string; failed: boolean }> {
    const { address } = settings;
    report = { text: `Asking ${address}…` };
    const offer = await mcp.add(settings);
    if (offer.ok)
      return {
        text: `${address} has ${countOf(offer.value.tools.length, 'tool')}.`,
        failed: false,
      };
    return offer.kind === 'denied'
      ? { text: `${address} was added, and needs a sign-in.`, failed: false }
      : { text: `${address}: ${offer.message}`, failed: true };
  }

  async function addTyped(): Promise<void> {
    const settings = readServerFields(fields);
    report = settings.ok ? await add(settings.value) : { text: settings.message, failed: true };
    if (!report.failed) fields = { ...BLANK_SERVER };
  }

  async function addPasted(): Promise<void> {
    const read = readPastedServers(pasted);
    const { servers, notes } = read.ok ? read.value : { servers: [], notes: [read.message] };
    const reports = [];
    for (const settings of servers) reports.push(await add(settings));
    const failed = servers.length === 0 || reports.some((one) => one.failed);
    report = { text: [...reports.map(({ text }) => text), ...notes].join('\n'), failed };
    if (!failed && notes.length === 0) pasted = '';
  }
</script>

<div class="pair">
  <TextField
    label="MCP address"
    placeholder="http://localhost:3000/mcp"
    bind:value={fields.address}
    onsubmit={addTyped}
  />
  <TextField
    label="MCP token, if it needs one"
    type="password"
    bind:value={fields.token}
    onsubmit={addTyped}
  />
</div>
<details>
  <summary>Other headers, and OAuth</summary>
  <div class="pair">
    <TextArea
      label="MCP headers"
      hint="One on each line, as in X-Api-Key: abc"
      mono
      bind:value={fields.headers}
    />
    <TextField
      label="OAuth client id"
      hint="Only if the server does not register clients. Its redirect address is {location.origin +
        location.pathname}"
      bind:value={fields.clientId}
    />
  </div>
</details>
<div><Button onclick={addTyped}>Add the server</Button></div>
<TextArea
  label="Or paste a list of MCP servers"
  hint="The JSON of Claude Desktop, Cursor, LM Studio or VS Code."
  mono
  bind:value={pasted}
/>
{#if pasted.trim()}<div><Button onclick={addPasted}>Add the pasted servers</Button></div>{/if}
<div class:bad={report?.failed} role="status"><LongText text={report?.text ?? ''} /></div>

<style>
  summary {
    min-height: 24px;
    color: var(--muted);
    cursor: pointer;
  }
</style>
