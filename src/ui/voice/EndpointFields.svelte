<script lang="ts">
  import { untrack } from 'svelte';
  import { readAddress, readToken } from '../../models/server/address';
  import type { AudioEndpoint } from '../../voice/settings';
  import TextField from '../kit/TextField.svelte';

  interface Props {
    /** The word that the fields' names start with. */
    of: string;
    endpoint: AudioEndpoint;
    placeholders: { address: string; model: string };
    onchange: (changes: AudioEndpoint) => unknown;
  }

  const { of, endpoint, placeholders, onchange }: Props = $props();
  let address = $state(untrack(() => endpoint.address ?? ''));
  let token = $state(untrack(() => endpoint.token ?? ''));
  const [read, key] = $derived([readAddress(address, 'openai'), readToken(token)] as const);

  function save(): void {
    if (read.ok && key.ok)
      onchange({ address: address.trim() ? read.value : undefined, token: key.value });
  }
</script>

<TextField
  label="{of} server"
  placeholder={placeholders.address}
  error={read.ok ? undefined : read.message}
  bind:value={() => address, (typed) => ((address = typed), save())}
/>
<TextField
  label="{of} model"
  placeholder={placeholders.model}
  bind:value={() => endpoint.model ?? '', (model) => onchange({ model: model.trim() || undefined })}
/>
{#if endpoint.address}
  <TextField
    label="{of} key"
    type="password"
    placeholder="If it asks for one"
    error={key.ok ? undefined : key.message}
    bind:value={() => token, (typed) => ((token = typed), save())}
  />
{/if}
