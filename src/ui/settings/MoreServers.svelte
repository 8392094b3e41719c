<script lang="ts">
  import { readAddress, readToken } from '../../models/server/address';
  import type { Api } from '../../models/server/server';
  import { TAB_SERVER_NAME } from '../../models/tab/info';
  import { describeStatus } from '../connection/describe-status';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import TextField from '../kit/TextField.svelte';
  import { useApp } from '../state/app';

  const { named } = useApp().connection;
  const APIS: Record<Api, string> = { openai: 'OpenAI-compatible', ollama: 'Ollama' };
  const BLANK = { name: '', address: '', token: '', api: 'openai' as Api };
  let typed = $state({ ...BLANK });
  let errors = $state.raw<Partial<Record<'name' | 'address' | 'token', string>>>({});
  const name = $derived(typed.name.trim());

  function save(): void {
    const address = readAddress(typed.address, typed.api);
    const token = readToken(typed.token);
    const isValidName = /^[\p{L}\p{N}_.-]{1,40}$/u.test(name) && name !== TAB_SERVER_NAME;
    errors = {
      name: isValidName
        ? undefined
        : `Write one word, such as cluster, other than ${TAB_SERVER_NAME}.`,
      address: address.ok ? undefined : address.message,
      token: token.ok ? undefined : token.message,
    };
    if (!isValidName || !address.ok || !token.ok) return;
    void named.save({ name, api: typed.api, address: address.value, token: token.value });
    typed = { ...BLANK };
  }
</script>

<p class="muted">
  llama.cpp, vLLM, LM Studio or another Ollama. Their models are listed as <code>model@name</code>.
</p>
{#each named.all as server (server.name)}
  {@const checked = named.statuses.get(server.name)}
  <div class="line">
    <div class="grow">
      <p class="clip"><code>{server.name}</code> <span class="muted">{server.address}</span></p>
      <p class="small" class:bad={checked?.ok === false} aria-live="polite">
        {checked ? describeStatus(checked) : 'Checking…'}
      </p>
    </div>
    <Button
      aria-label="Edit {server.name}"
      onclick={() => (typed = { ...server, token: server.token ?? '' })}
    >
      Edit
    </Button>
    <Button aria-label="Remove {server.name}" onclick={() => named.remove(server.name)}>
      Remove
    </Button>
  </div>
{/each}
<div class="pair">
  <TextField
    label="Server name"
    placeholder="cluster"
    error={errors.name}
    bind:value={typed.name}
    onsubmit={save}
  />
  <Choice label="API" options={APIS} bind:value={typed.api} />
  <TextField
    label="Address"
    placeholder="localhost:8080"
    error={errors.address}
    bind:value={typed.address}
    onsubmit={save}
  />
  <TextField
    label="API key"
    type="password"
    hint="Only if the server needs one. The key is never exported."
    error={errors.token}
    bind:value={typed.token}
    onsubmit={save}
  />
</div>
<div>
  <Button onclick={save}>{named.find(name) ? `Replace ${name}` : 'Add the model server'}</Button>
</div>
