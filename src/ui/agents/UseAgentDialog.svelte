<script lang="ts">
  import { Download } from 'lucide';
  import { toFileName } from '../../exchange/files/file-name';
  import { writeFile } from '../../exchange/paddock/write';
  import { countOf } from '../../formats/plural';
  import { errorMessage } from '../../formats/result';
  import { stripServerName } from '../../models/server/model-info';
  import { selectAgents } from '../../workbench/library/agents';
  import { libraryInUse } from '../../workbench/library/setup';
  import { buildBundle } from '../../workbench/sharing/export';
  import { download } from '../browser/download';
  import Button from '../kit/Button.svelte';
  import CopyButton from '../kit/CopyButton.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import { useApp } from '../state/app';
  import { SNIPPETS, writeCommand, type AgentUse } from './snippets';

  interface Props {
    noun: 'agent' | 'scenario';
    name: string;
    onclose: () => void;
  }

  const { noun, name, onclose }: Props = $props();
  const { library, connection, store, notices } = useApp();
  const LANGUAGES = Object.keys(SNIPPETS) as (keyof typeof SNIPPETS)[];
  let language = $state<keyof typeof SNIPPETS>('curl');
  const token = Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) =>
    part.toString(36),
  ).join('');

  const selection = $derived(selectAgents(library, { settings: { [noun]: name } }));
  /** An ordinary export leaves out the policies that are enabled for all chats. The agent must not be served without them. */
  const contents = $derived(libraryInUse(library, {}, selection?.ok ? selection.value : undefined));
  const grants = $derived([
    ...new Set(contents.tools.flatMap(({ grants = [], mcp }) => (mcp ? [] : grants))),
  ]);
  const use = $derived<AgentUse>({
    name,
    file: toFileName(name),
    token,
    grants,
    server: describeServer(),
  });

  function describeServer(): AgentUse['server'] {
    const ownModel = contents.agents.find(({ definition }) => definition.model)?.definition.model;
    const model = connection.findModel(ownModel);
    const server = model && connection.findServer(model);
    if (!server) return {};
    return {
      host: server.address,
      ...(server.api === 'openai' && { api: server.api }),
      // The command knows one server, so it cannot read a name such as `model@server`.
      ...((!ownModel || model.serverName || model.cloud) && { model: stripServerName(model) }),
    };
  }

  const warnings = $derived(
    contents.tools.flatMap(({ definition }) => {
      if (definition.language === 'python')
        return `${definition.name} is in Python, which runs only in the page.`;
      if (definition.language === 'mcp')
        return `${definition.name} needs its MCP server. Add --mcp FILE and --grant "run ${definition.name}".`;
      return [];
    }),
  );

  async function save(): Promise<void> {
    try {
      download(use.file, writeFile(await buildBundle({ ...contents, chats: [] }, store.blobStore)));
    } catch (error) {
      notices.show({ tone: 'bad', text: `The export failed: ${errorMessage(error)}` });
    }
  }
</script>

{#snippet code(label: string, text: string)}
  <div class="code" role="group" aria-label={label}>
    <pre class="mono grow">{text}</pre>
    <CopyButton {text} label="Copy the {label.toLowerCase()}" />
  </div>
{/snippet}

<Dialog title="Use {name} in your programs" wide {onclose}>
  <h3>1. Save the file</h3>
  <div class="line wrap">
    <Button variant="primary" icon={Download} onclick={save}>Save {use.file}</Button>
    <span class="muted">
      {countOf(contents.agents.length, 'agent')}, {countOf(contents.tools.length, 'tool')} and {countOf(
        contents.policies.length,
        'policy',
        'policies',
      )}
    </span>
  </div>
  <h3>2. Serve it</h3>
  <p class="muted">
    Run this in a folder that has the file, and Paddock installed. Approvals are denied unless a
    flag allows them. {#if grants.length > 0}The grants are those that you gave here, and the
      command gives each to every tool.{/if}
  </p>
  {@render code('Command', writeCommand(use))}
  <Warnings {warnings} />
  <h3>3. Ask it</h3>
  <Tabs label="Language" tabs={LANGUAGES} bind:current={language} />
  {@render code('Snippet', SNIPPETS[language](use))}
  {#snippet actions()}<Button onclick={onclose}>Close</Button>{/snippet}
</Dialog>

<style>
  h3 {
    font-size: 0.875rem;
  }

  .code {
    display: flex;
    align-items: start;
    gap: 8px;
    padding: 8px 6px 8px 12px;
    border-radius: var(--radius);
    background: var(--fill);
  }

  pre {
    margin: 0;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
