<script lang="ts">
  import { hasImage, isImage } from '../../agent';
  import { hasCapability } from '../../models/server/model-info';
  import { TAB_SERVER_NAME } from '../../models/tab/info';
  import { lastHandoffTarget } from '../../workbench/library/agents';
  import { needsConsent } from '../../workbench/turn/model-choice';
  import Diagnosis from '../connection/Diagnosis.svelte';
  import Button from '../kit/Button.svelte';
  import Notice from '../kit/Notice.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { DEMO } from '../state/connection/connection.svelte';
  import { describeSaveError } from '../state/notices/notices.svelte';

  const { session }: { session: Session } = $props();
  const { connection, library, preferences, router } = useApp();
  const { model, agent } = $derived(session);
  const handoffTarget = $derived(agent.selection && lastHandoffTarget(session.branch.path));
</script>

<!-- Tells the user, before they send, about anything that would prevent an answer. -->
<div class="stack">
  {#if model?.serverName && model.serverName !== TAB_SERVER_NAME && connection.named.statuses.get(model.serverName)?.ok === false}
    <Notice tone="warn" alert>
      <p>
        The server <strong>{model.serverName}</strong> is not responding correctly. See Settings for the
        reason.
      </p>
      {#snippet actions()}<Button onclick={() => connection.named.check()}>
          Check again
        </Button>{/snippet}
    </Notice>
  {/if}
  {#if connection.tabProgress && session.busy}
    {@const { phase, fraction } = connection.tabProgress}
    <label class="small">
      {phase === 'loading'
        ? 'Loading the model into this tab…'
        : 'The model is reading the prompt…'}
      {#if fraction === undefined}<progress></progress>{:else}<progress value={fraction}
        ></progress>{/if}
    </label>
  {/if}
  {#if (model !== DEMO && !model?.serverName) || connection.pendingHost}
    <Diagnosis>
      <Button onclick={() => router.go({ screen: 'settings', id: 'server' })}>
        Change the server
      </Button>
      <Button onclick={() => router.openOverlay('gguf')}>Run a model in this tab</Button>
      {#if session.isNew}<Button variant="primary" onclick={() => session.chooseModel(DEMO)}>
          Try the demo
        </Button>{/if}
    </Diagnosis>
  {/if}
  {#await library.ready then}
    {#if agent.error}
      {@const { message, route } = agent.error}
      <Notice tone="warn">
        <p>{message}</p>
        {#snippet actions()}<Button onclick={() => router.go(route)}>Go there</Button>{/snippet}
      </Notice>
    {:else if handoffTarget && handoffTarget !== agent.entry?.definition.name}
      <Notice>
        <p>
          {handoffTarget} is no longer in this scenario, so {agent.entry?.definition.name} answers.
        </p>
      </Notice>
    {/if}
  {:catch}
    <!-- StartFailure reports a store that cannot be opened. -->
  {/await}
  {#each agent.models.filter( (candidate) => needsConsent(candidate, preferences.models) ) as model (model.name)}
    <Notice tone="warn">
      <p>
        <strong>{model.name}</strong> is a cloud model. Ollama forwards the whole chat, tool results included,
        to its hosted service.
      </p>
      {#snippet actions()}
        <Button onclick={() => preferences.listModel('consented', model.name, true)}>
          Agree to use this cloud model
        </Button>
      {/snippet}
    </Notice>
  {/each}
  {#if model && !hasCapability(model, 'tools') && agent.tools.length > 0}
    <Notice>
      <p>
        <strong>{model.name}</strong> cannot use tools by itself. Guide its calls, chat without them,
        or pick another model.
      </p>
      {#snippet actions()}<Button onclick={() => preferences.setCallMode(model.name, 'guided')}>
          Use guided calls
        </Button>{/snippet}
    </Notice>
  {/if}
  {#if model && !hasCapability(model, 'vision') && (session.draft.files.some( ({ attachment }) => isImage(attachment) ) || session.branch.path.some(hasImage))}
    <Notice>
      <p>
        <strong>{model.name}</strong> cannot see images, so they are not sent to it. Pick a model with
        vision.
      </p>
    </Notice>
  {/if}
  {#each session.draft.attachErrors as error, index (index)}<Notice tone="bad" alert>
      <p>{error}</p>
    </Notice>{/each}
  {#if session.saveError}
    <Notice tone="bad" alert>
      <p>This chat is not saved. {describeSaveError(session.saveError)}</p>
      {#snippet actions()}<Button onclick={() => session.writer.save()}>
          Save again
        </Button>{/snippet}
    </Notice>
  {/if}
  {#if session.turns.obstacle}<Notice tone="bad" alert>
      <p>{session.turns.obstacle} Your text is kept.</p>
    </Notice>{/if}
  {#if session.turns.error}<Notice tone="bad" alert><p>{session.turns.error}</p></Notice>{/if}
</div>

<style>
  div {
    max-height: 60dvh;
    overflow-y: auto;
  }

  div:not(:has(:global(*))) {
    display: none;
  }
</style>
