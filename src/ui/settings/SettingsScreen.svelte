<script lang="ts">
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import Page from '../kit/Page.svelte';
  import ScreenHeader from '../kit/ScreenHeader.svelte';
  import Section from '../kit/Section.svelte';
  import McpServers from '../mcp/McpServers.svelte';
  import { useApp } from '../state/app';
  import { toHref } from '../state/navigation/router.svelte';
  import VoiceForm from '../voice/VoiceForm.svelte';
  import EmbeddingModel from './EmbeddingModel.svelte';
  import MoreServers from './MoreServers.svelte';
  import Secrets from './Secrets.svelte';
  import ServerForm from './ServerForm.svelte';
  import Storage from './Storage.svelte';
  import TelemetryForm from './TelemetryForm.svelte';

  const { preferences, router, telemetry } = useApp();

  /** The keys are part of the addresses, as in `#/settings/voice`. */
  const SECTIONS = {
    server: 'Model server',
    servers: 'More servers',
    documents: 'Documents',
    voice: 'Voice',
    secrets: 'Secrets',
    mcp: 'MCP servers',
    telemetry: 'Telemetry',
    choices: 'Remembered choices',
    data: 'Your data',
  };
  const FORMS = {
    server: ServerForm,
    servers: MoreServers,
    documents: EmbeddingModel,
    voice: VoiceForm,
    secrets: Secrets,
    mcp: McpServers,
    data: Storage,
  };
  const ids = Object.keys(SECTIONS) as (keyof typeof SECTIONS)[];

  const chosen = $derived(ids.find((id) => id === router.route.id));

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
<div class="settings">
  <ul aria-label="Sections">
    <li>
      <a class="item" href={toHref({ screen: 'settings' })} aria-current={!chosen}>All settings</a>
    </li>
    {#each ids as id (id)}
      <li>
        <a class="item" href={toHref({ screen: 'settings', id })} aria-current={id === chosen}>
          {SECTIONS[id]}
        </a>
      </li>
    {/each}
  </ul>
  <Page>
    {#each chosen ? [chosen] : ids as id (id)}
      <Section title={SECTIONS[id]}>
        {#if id === 'telemetry'}
          <Lazy module={telemetry()}>
            {#snippet children(loaded)}<TelemetryForm telemetry={loaded} />{/snippet}
          </Lazy>
        {:else if id === 'choices'}
          {#each lists as { title, empty, names = [], remove } (title)}
            <h3>{title}</h3>
            {#each names as name (name)}
              <div class="line">
                <code class="grow">{name}</code>
                <Button aria-label="Remove {name}" onclick={() => remove(name)}>Remove</Button>
              </div>
            {:else}
              <p class="muted">{empty}</p>
            {/each}
          {/each}
        {:else}
          {@const Form = FORMS[id]}
          <Form />
        {/if}
      </Section>
    {/each}
  </Page>
</div>

<style>
  .settings {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 200px minmax(0, 1fr);
    min-height: 0;
  }

  ul {
    margin: 0;
    padding: 12px 10px;
    overflow: auto;
    border-right: 1px solid var(--line);
    list-style: none;
    white-space: nowrap;
  }

  h3 {
    margin-top: 8px;
    font-size: 0.875rem;
    font-weight: 550;
  }

  @media (width < 1000px) {
    .settings {
      grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    }

    ul {
      display: flex;
      padding: 6px 8px;
      border-right: 0;
      border-bottom: 1px solid var(--line);
    }
  }
</style>
