<script lang="ts">
  import { readAddress } from '../../models/ollama/address';
  import { useApp } from '../app';
  import Diagnosis from '../connection/Diagnosis.svelte';
  import Button from '../kit/Button.svelte';
  import { count } from '../kit/format';
  import TextField from '../kit/TextField.svelte';

  const { connection } = useApp();
  let address = $state(connection.server.address);
  let token = $state(connection.server.token ?? '');

  const read = $derived(readAddress(address));
  const bareToken = $derived(token.trim().replace(/^Bearer\s+/i, ''));
  const tokenError = $derived(
    /^[!-~]*$/.test(bareToken)
      ? undefined
      : 'A token has no spaces, and only plain ASCII characters.',
  );

  function save(): void {
    if (!read.ok || tokenError) return;
    address = read.value;
    void connection.save({ address, token: bareToken || undefined });
  }
</script>

<TextField
  label="Server address"
  hint={read.ok ? `Requests go to ${read.value}` : ''}
  error={read.ok ? undefined : read.message}
  bind:value={address}
  onsubmit={save}
/>
<TextField
  label="Bearer token"
  type="password"
  hint="Only for a server behind a proxy that asks for one. It is never exported."
  error={tokenError}
  bind:value={token}
  onsubmit={save}
/>
<div class="line wrap">
  <Button look="primary" disabled={!read.ok || !!tokenError} onclick={save}>Save and check</Button>
  <p class="muted" aria-live="polite">
    {#if connection.checking}
      Checking…
    {:else if connection.checked?.ok}
      {connection.models.every(({ simulated }) => simulated) ? 'Simulated ' : ''}Ollama {connection
        .checked.version} answers, with {count(connection.models.length, 'model')}.
    {/if}
  </p>
</div>
<Diagnosis />
