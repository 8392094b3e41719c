<script lang="ts">
  import { Box, Cloud, Trash2 } from 'lucide';
  import { errorMessage } from '../../formats/result';
  import type { LoadedModel } from '../../models/ollama/list-models';
  import { fetchModelDetails } from '../../models/ollama/manage';
  import type { ModelInfo } from '../../models/server/model-info';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { formatBytes, formatOptional } from '../kit/format';
  import LongText from '../kit/LongText.svelte';
  import Row from '../kit/Row.svelte';
  import { useApp } from '../state/app';
  import type { InstalledModels } from '../state/models/installed.svelte';

  interface Props {
    model: ModelInfo;
    models: InstalledModels;
    loaded?: LoadedModel;
    joinsAbove: boolean;
    joinsBelow: boolean;
  }

  const { model, models, loaded, ...joins }: Props = $props();
  const { connection } = useApp();
  const {
    name,
    cloud,
    simulated,
    bytes,
    parameterSize,
    trainedLength,
    capabilities = [],
  } = $derived(model);
  const summary = $derived(
    [
      parameterSize,
      bytes && formatBytes(bytes),
      ...capabilities.filter((capability) => capability !== 'completion'),
    ]
      .filter(Boolean)
      .join(' · '),
  );
  const TIMEOUT_MS = 8000;
  let isConfirming = $state(false);

  function remove(): void {
    isConfirming = false;
    void models.remove(name);
  }
</script>

<Row icon={cloud ? Cloud : Box} tone={loaded ? 'good' : 'plain'} {name} {summary} {...joins}>
  {#snippet aside()}
    {#if cloud}<Badge tone="warn">cloud</Badge>{/if}
    {#if simulated}<Badge tone="warn">simulated</Badge>{/if}
    {#if loaded}<Badge>loaded</Badge>{/if}
  {/snippet}
  <div class="line wrap">
    {#if !cloud}<Button onclick={() => models.setLoaded(model, !loaded)}>
        {loaded ? 'Unload' : 'Load'}
      </Button>{/if}
    <Button icon={Trash2} onclick={() => (isConfirming = true)}>Delete</Button>
  </div>
  <p>
    <span class="caption">Context</span>
    trained for {formatOptional(trainedLength)}{loaded
      ? `, loaded with ${formatOptional(loaded.contextLength)} in ${formatOptional(loaded.bytes, formatBytes)}`
      : ''}
  </p>
  {#await fetchModelDetails(connection.server, name, AbortSignal.timeout(TIMEOUT_MS)) then details}
    {#each details as [title, text] (title)}
      {#if text.includes('\n')}
        <details><summary class="caption">{title}</summary><LongText mono {text} /></details>
      {:else}
        <p><span class="caption">{title}</span> <code>{text}</code></p>
      {/if}
    {/each}
  {:catch error}
    <p class="bad">The model's details could not be read: {errorMessage(error)}</p>
  {/await}
</Row>

{#if isConfirming}
  <Dialog title="Delete {name}?" onclose={() => (isConfirming = false)}>
    <p>
      The model is removed from the server, for all of its users. Chats that used the model are
      kept.
    </p>
    {#snippet actions()}
      <Button onclick={() => (isConfirming = false)}>Cancel</Button>
      <Button variant="primary" onclick={remove}>Delete the model</Button>
    {/snippet}
  </Dialog>
{/if}

<style>
  summary {
    padding-block: 3px;
    cursor: pointer;
  }
</style>
