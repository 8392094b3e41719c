<script lang="ts">
  import { FolderOpen } from 'lucide';
  import { onDestroy } from 'svelte';
  import { readWebAddress } from '../../formats/web-address';
  import type { ModelInfo } from '../../models/server/model-info';
  import Button from '../kit/Button.svelte';
  import FileButton from '../kit/FileButton.svelte';
  import TextField from '../kit/TextField.svelte';
  import type { TabModels } from '../state/models/tab-models.svelte';
  import JobLine from './JobLine.svelte';

  const { models, onadded }: { models: TabModels; onadded?: (model: ModelInfo) => void } = $props();
  let typed = $state('');
  let fault = $state<string>();
  /** A download goes on when this is closed, and by its end another chat may be on show. */
  let isShown = true;
  onDestroy(() => (isShown = false));

  async function add(source: File | URL | undefined): Promise<void> {
    const added = source && (await models.add(source));
    if (added && isShown) onadded?.(added);
  }

  function download(): void {
    const read = readWebAddress(typed);
    fault = read.ok ? undefined : read.message;
    if (read.ok) void add(new URL(read.value));
  }
</script>

<p class="muted">
  A GGUF file of up to 2 GB runs here, with nothing installed, and stays in this browser. It is
  slower than on a server: start with a model of under a billion parameters.
  {#if !crossOriginIsolated}This site is not isolated, so it has one thread. <code>
      paddock serve
    </code> gives it more.{/if}
</p>
<FileButton
  label="GGUF file"
  text="Open a GGUF file"
  icon={FolderOpen}
  onchoose={([file]) => add(file)}
/>
<TextField
  label="Or its address"
  mono
  placeholder="https://…/model.gguf"
  error={fault}
  bind:value={typed}
  onsubmit={download}
/>
<div><Button onclick={download}>Download</Button></div>
{#each models.jobs as [name, job] (name)}<JobLine {name} {job} />{/each}
