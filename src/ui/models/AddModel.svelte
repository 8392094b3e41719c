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
  let error = $state<string>();
  /** A download continues after this form is closed, and by then another chat may be shown. */
  let isShown = true;
  onDestroy(() => (isShown = false));

  async function add(source: File | URL | undefined): Promise<void> {
    const added = source && (await models.add(source));
    if (added && isShown) onadded?.(added);
  }

  function download(): void {
    const read = readWebAddress(typed);
    error = read.ok ? undefined : read.message;
    if (read.ok) void add(new URL(read.value));
  }
</script>

<p class="muted">
  A GGUF file of up to 2 GB runs here, with nothing installed, and stays in this browser. It is
  slower than on a server: start with a model of under a billion parameters.
  {#if !crossOriginIsolated}This site is not cross-origin isolated, so the model runs on one thread. <code>
      paddock serve
    </code> allows more threads.{/if}
</p>
<FileButton
  label="GGUF file"
  text="Open a GGUF file"
  icon={FolderOpen}
  onchoose={([file]) => add(file)}
/>
<TextField
  label="Or the file's address"
  mono
  placeholder="https://…/model.gguf"
  {error}
  bind:value={typed}
  onsubmit={download}
/>
<div><Button onclick={download}>Download</Button></div>
{#each models.jobs as [name, job] (name)}<JobLine {name} {job} />{/each}
