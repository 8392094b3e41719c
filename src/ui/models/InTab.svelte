<script lang="ts">
  import Button from '../kit/Button.svelte';
  import { formatBytes } from '../kit/format';
  import Lazy from '../kit/Lazy.svelte';
  import Section from '../kit/Section.svelte';
  import { useApp } from '../state/app';
  import AddModel from './AddModel.svelte';

  const { tabModels, preferences } = useApp();
</script>

<Section title="In this tab">
  <Lazy module={tabModels()}>
    {#snippet children(models)}
      {#each preferences.values.tabModels ?? [] as { name, bytes } (name)}
        <div class="line">
          <code class="grow clip">{name}</code>
          <span class="muted">{formatBytes(bytes)}</span>
          <Button aria-label="Remove {name}" onclick={() => models.remove(name)}>Remove</Button>
        </div>
      {/each}
      <AddModel {models} />
    {/snippet}
  </Lazy>
</Section>
