<script lang="ts">
  import { Trash2 } from 'lucide';
  import { readSecret, type Secret } from '../../tools/secrets';
  import Button from '../kit/Button.svelte';
  import TextField from '../kit/TextField.svelte';
  import { useApp } from '../state/app';

  const { preferences } = useApp();
  const secrets = $derived(preferences.values.secrets ?? []);
  const BLANK = { name: '', origin: '', header: 'Authorization', value: '' };
  let form = $state({ ...BLANK });
  let error = $state<string>();

  const listOtherSecrets = ({ name, origin }: Secret): Secret[] =>
    secrets.filter((other) => other.name !== name || other.origin !== origin);

  async function add(): Promise<void> {
    const read = readSecret(form);
    error = read.ok ? undefined : read.message;
    if (
      read.ok &&
      (await preferences.set({ secrets: [...listOtherSecrets(read.value), read.value] }))
    )
      form = { ...BLANK };
  }
</script>

<p class="muted">
  A tool names a secret in <code>host.fetch(url, {'{'} secrets: ['name'] })</code>, and Paddock adds
  the header. The tool never sees the value, and it is never exported.
</p>
{#each secrets as secret (secret)}
  <div class="line">
    <code>{secret.name}</code>
    <span class="grow clip muted">{secret.header} for {secret.origin}</span>
    <Button
      icon={Trash2}
      label="Remove the secret {secret.name}"
      onclick={() => preferences.set({ secrets: listOtherSecrets(secret) })}
    />
  </div>
{/each}
<div class="pair">
  <TextField label="Secret's name" placeholder="weather" bind:value={form.name} onsubmit={add} />
  <TextField
    label="Origin"
    placeholder="https://api.example.org"
    bind:value={form.origin}
    onsubmit={add}
  />
  <TextField label="Header" bind:value={form.header} onsubmit={add} />
  <TextField
    label="Value"
    type="password"
    placeholder="Bearer …"
    bind:value={form.value}
    onsubmit={add}
  />
</div>
<div><Button onclick={add}>Save the secret</Button></div>
{#if error}<p class="bad" role="alert">{error}</p>{/if}
