<script lang="ts">
  import { readAddress, readToken } from '../../models/server/address';
  import { describeStatus } from '../connection/describe-status';
  import Diagnosis from '../connection/Diagnosis.svelte';
  import Button from '../kit/Button.svelte';
  import TextField from '../kit/TextField.svelte';
  import { useApp } from '../state/app';

  const { connection } = useApp();
  let address = $state(connection.server.address);
  let token = $state(connection.server.token ?? '');

  const read = $derived(readAddress(address));
  const bare = $derived(readToken(token));

  function save(): void {
    if (!read.ok || !bare.ok) return;
    address = read.value;
    void connection.save({ address, token: bare.value });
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
  error={bare.ok ? undefined : bare.message}
  bind:value={token}
  onsubmit={save}
/>
<div class="line wrap">
  <Button look="primary" disabled={!read.ok || !bare.ok} onclick={save}>Save and check</Button>
  <p class="muted" aria-live="polite">
    {#if connection.isChecking}
      Checking…
    {:else if connection.status?.ok}
      {describeStatus(connection.status)}
    {/if}
  </p>
</div>
<Diagnosis />
