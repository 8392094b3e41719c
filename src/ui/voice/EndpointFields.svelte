<script lang="ts">
  import { untrack } from 'svelte';
  import { readAddress, readToken } from '../../models/server/address';
  import type { AudioEndpoint } from '../../voice/settings';
  import TextField from '../kit/TextField.svelte';

  interface Props {
    /** The first word of each field's label. */
    prefix: string;
    endpoint: AudioEndpoint;
    placeholders: { address: string; model: string };
    onchange: (changes: AudioEndpoint) => unknown;
  }

  const { prefix, endpoint, placeholders, onchange }: Props = $props();
  let address = $state(untrack(() => endpoint.address ?? ''));
  let token = $state(untrack(() => endpoint.token ?? ''));
  const parsedAddress = $derived(readAddress(address, 'openai'));
  const parsedToken = $derived(readToken(token));

  function save(): void {
    if (parsedAddress.ok && parsedToken.ok)
      onchange({
        address: address.trim() ? parsedAddress.value : undefined,
        token: parsedToken.value,
      });
  }

  function setAddress(typed: string): void {
    address = typed;
    save();
  }

  function setToken(typed: string): void {
    token = typed;
    save();
  }
</script>

<TextField
  label="{prefix} server"
  placeholder={placeholders.address}
  error={parsedAddress.ok ? undefined : parsedAddress.message}
  bind:value={() => address, setAddress}
/>
<TextField
  label="{prefix} model"
  placeholder={placeholders.model}
  bind:value={() => endpoint.model ?? '', (model) => onchange({ model: model.trim() || undefined })}
/>
{#if endpoint.address}
  <TextField
    label="{prefix} key"
    type="password"
    placeholder="If the server needs one"
    error={parsedToken.ok ? undefined : parsedToken.message}
    bind:value={() => token, setToken}
  />
{/if}
