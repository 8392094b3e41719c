<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { JsonObject } from '../../formats/json';
  import { renderPrompt } from '../../models/ollama/model';
  import { toModelFailure } from '../../models/server/failure';
  import { needsConsent, pickModel } from '../../workbench/turn/model-choice';
  import Button from '../kit/Button.svelte';
  import LongText from '../kit/LongText.svelte';
  import Spinner from '../kit/Spinner.svelte';
  import { useApp } from '../state/app';

  /** `name` is the model's full name, which includes its server. */
  const { body, name }: { body: string; name: string } = $props();
  const { connection, preferences } = useApp();
  const request = $derived(JSON.parse(body) as JsonObject & { model: string });
  const model = $derived(pickModel(name, connection.models, {}));
  const controller = new AbortController();
  let rendering = $state.raw<Promise<string | undefined>>();

  async function render(): Promise<string | undefined> {
    return renderPrompt(await connection.resolveServer({ name }), request, controller.signal);
  }

  onDestroy(() => controller.abort());
</script>

{#if !('truncate' in request)}
  <p class="muted">Only Ollama's own API gives the prompt as it is rendered.</p>
{:else if !model || connection.pendingHost || needsConsent(model, preferences.models)}
  <p class="muted">You have not allowed Paddock to use this server or model yet.</p>
{:else if !rendering}
  <p class="muted">
    The server can show this request as the model's template renders it. That loads the model.
  </p>
  <div><Button onclick={() => (rendering = render())}>Render the prompt</Button></div>
{:else}
  {#await rendering}
    <p class="line muted"><Spinner />Waiting for the server…</p>
  {:then text}
    {#if text === undefined}<p class="muted">
        This server cannot show rendered prompts. Ollama can from version 0.11.5.
      </p>{:else}<LongText mono {text} />{/if}
  {:catch error}
    {@const { message, detail = '' } = toModelFailure(error, request.model, false)}
    <p class="bad" role="alert">{message} {detail}</p>
    <div><Button onclick={() => (rendering = render())}>Try again</Button></div>
  {/await}
{/if}
