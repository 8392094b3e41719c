<script lang="ts">
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import Page from '../kit/Page.svelte';
  import ScreenHeader from '../kit/ScreenHeader.svelte';
  import Section from '../kit/Section.svelte';
  import McpServers from '../mcp/McpServers.svelte';
  import { useApp } from '../state/app';
  import VoiceForm from '../voice/VoiceForm.svelte';
  import EmbeddingModel from './EmbeddingModel.svelte';
  import MoreServers from './MoreServers.svelte';
  import Secrets from './Secrets.svelte';
  import ServerForm from './ServerForm.svelte';
  import Storage from './Storage.svelte';
  import TelemetryForm from './TelemetryForm.svelte';

  const { preferences, telemetry } = useApp();

  const lists = $derived([
    {
      title: 'Cloud models that may be used',
      empty: 'None. Paddock asks before a chat goes to a cloud model.',
      names: preferences.models.consented,
      remove: (name: string) => preferences.listModel('consented', name, false),
    },
    {
      title: 'Models whose calls are run even when written as text',
      empty: 'None. Paddock offers this when a model writes a call as text.',
      names: preferences.models.writesCalls,
      remove: (name: string) => preferences.listModel('writesCalls', name, false),
    },
    {
      title: 'Models whose calls are guided',
      empty:
        'None. Paddock offers this when a model cannot use tools, or writes its calls as text.',
      names: [...(preferences.models.guided ?? []), ...(preferences.models.neededGuidance ?? [])],
      remove: (name: string) => preferences.setCallMode(name),
    },
    {
      title: 'Servers that policies may send to',
      empty: 'None. A policy asks before it first reaches its server.',
      names: preferences.values.policyServers,
      remove: preferences.policyServers.delete,
    },
  ]);
</script>

<ScreenHeader title="Settings" />
<Page>
  <Section title="Model server"><ServerForm /></Section>
  <Section title="More servers"><MoreServers /></Section>
  <Section title="Documents"><EmbeddingModel /></Section>
  <Section title="Voice"><VoiceForm /></Section>
  <Section title="Secrets"><Secrets /></Section>
  <Section title="MCP servers"><McpServers /></Section>
  <Section title="Telemetry">
    <Lazy module={telemetry()}>
      {#snippet children(loaded)}<TelemetryForm telemetry={loaded} />{/snippet}
    </Lazy>
  </Section>
  {#each lists as { title, empty, names = [], remove } (title)}
    <Section {title}>
      {#each names as name (name)}
        <div class="line">
          <code class="grow">{name}</code>
          <Button aria-label="Remove {name}" onclick={() => remove(name)}>Remove</Button>
        </div>
      {:else}
        <p class="muted">{empty}</p>
      {/each}
    </Section>
  {/each}
  <Section title="Your data"><Storage /></Section>
</Page>
