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

  const parsedAddress = $derived(readAddress(address));
  const parsedToken = $derived(readToken(token));

  function save(): void {
    if (!parsedAddress.ok || !parsedToken.ok) return;
    address = parsedAddress.value;
    void connection.save({ address, token: parsedToken.value });
  }
</script>

<TextField
  label="Server address"
  hint={parsedAddress.ok ? `Requests go to ${parsedAddress.value}` : ''}
  error={parsedAddress.ok ? undefined : parsedAddress.message}
  bind:value={address}
  onsubmit={save}
/>
<TextField
  label="Bearer token"
  type="password"
  hint="Only for a server behind a proxy that asks for one. The token is never exported."
  error={parsedToken.ok ? undefined : parsedToken.message}
  bind:value={token}
  onsubmit={save}
/>
<div class="line wrap">
  <Button variant="primary" disabled={!parsedAddress.ok || !parsedToken.ok} onclick={save}>
    Save and check
  </Button>
  <p class="muted" aria-live="polite">
    {#if connection.isChecking}
      Checking…
    {:else if connection.status?.ok}
      {describeStatus(connection.status)}
    {/if}
  </p>
</div>
<Diagnosis />
