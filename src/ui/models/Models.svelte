<script lang="ts">
  import { untrack } from 'svelte';
  import Diagnosis from '../connection/Diagnosis.svelte';
  import Button from '../kit/Button.svelte';
  import Page from '../kit/Page.svelte';
  import Section from '../kit/Section.svelte';
  import TextField from '../kit/TextField.svelte';
  import PollWhileVisible from '../monitor/PollWhileVisible.svelte';
  import { useApp } from '../state/app';
  import type { InstalledModels } from '../state/models/installed.svelte';
  import type { ServerWatch } from '../state/telemetry/server-watch.svelte';
  import InTab from './InTab.svelte';
  import JobLine from './JobLine.svelte';
  import ModelRow from './ModelRow.svelte';

  const { models, server }: { models: InstalledModels; server: ServerWatch } = $props();
  const { connection } = useApp();
  let typed = $state('');
  let error = $state<string>();
  const list = $derived(models.list?.ok ? models.list.value : []);

  $effect(() => {
    if (connection.status && !connection.server.api) untrack(() => void models.reload());
  });

  async function pull(): Promise<void> {
    const name = typed.trim().replace(/^ollama\s+(pull|run)\s+/, '');
    error = /^\S+$/.test(name) ? undefined : 'Write a name like qwen3:4b.';
    if (error) return;
    typed = '';
    await models.pull(name);
    if (models.jobs.get(name)?.error) typed ||= name;
  }
</script>

<PollWhileVisible {server} />
<Page>
  {#if connection.server.api === 'openai'}
    <Section title="On {connection.server.address}">
      <p class="muted">This server is not Ollama, so its models are managed there.</p>
    </Section>
  {:else}
    <Section>
      <Diagnosis />
      <TextField
        label="Model to pull"
        mono
        placeholder="qwen3:4b"
        hint="The server downloads the model, which can be many gigabytes."
        {error}
        bind:value={typed}
        onsubmit={pull}
      />
      <div><Button variant="primary" onclick={pull}>Pull</Button></div>
      {#each models.jobs as [name, job] (name)}<JobLine {name} {job} />{/each}
    </Section>
    <Section title="On {connection.server.address}">
      <div>
        {#each list as model, index (model.name)}
          <ModelRow
            {model}
            {models}
            loaded={server.loaded?.find(({ name }) => name === model.name)}
            joinsAbove={index > 0}
            joinsBelow={index < list.length - 1}
          />
        {:else}
          <p class="muted">
            {models.list?.ok
              ? 'The server has no models yet.'
              : "The server's models could not be listed yet."}
          </p>
        {/each}
      </div>
    </Section>
  {/if}
  <InTab />
</Page>
