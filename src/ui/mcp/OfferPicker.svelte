<script lang="ts">
  import { onMount } from 'svelte';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Notice from '../kit/Notice.svelte';
  import TextField from '../kit/TextField.svelte';
  import type { DraftState } from '../state/chat/draft.svelte';
  import type { McpState } from '../state/mcp/mcp.svelte';
  import { listOffers, type Offer } from './offers';

  const { mcp, draft, onclose }: { mcp: McpState; draft: DraftState; onclose: () => void } =
    $props();
  const MAX_LISTED = 100;
  let filter = $state('');
  let chosen = $state.raw<Offer>();
  let values = $state<Record<string, string>>({});
  let error = $state<string>();
  let isBusy = $state(false);

  const offers = $derived(
    mcp.servers
      .flatMap(listOffers)
      .filter(({ name, description }) =>
        `${name} ${description}`.toLowerCase().includes(filter.trim().toLowerCase()),
      ),
  );
  const connected = $derived(
    mcp.servers.flatMap(({ name, status }) => (status.state === 'connected' ? name : [])),
  );
  const unconnected = $derived(mcp.servers.filter(({ status }) => status.state !== 'connected'));
  const isComplete = $derived(
    chosen?.fields.every(({ name, required }) => !required || values[name]?.trim()),
  );

  onMount(() => {
    for (const { status, session } of mcp.servers)
      if (status.state === 'closed') void session.refresh();
  });

  function choose(offer: Offer): void {
    values = Object.fromEntries(offer.fields.map(({ name }) => [name, '']));
    error = undefined;
    if (offer.fields.length > 0) chosen = offer;
    else void add(offer);
  }

  async function add(offer: Offer): Promise<void> {
    isBusy = true;
    const content = await offer.get(
      Object.fromEntries(Object.entries(values).filter(([, value]) => value !== '')),
    );
    isBusy = false;
    error = content.ok ? undefined : content.message;
    if (!content.ok) return;
    const { text, files } = content.value;
    draft.set({ text: [draft.text, text].filter(Boolean).join('\n\n') });
    if (files.length > 0) draft.attach(files);
    onclose();
  }
</script>

<Dialog title={chosen?.name ?? 'Prompts and resources'} {onclose}>
  {#if chosen}
    <p class="muted">{chosen.description}</p>
    {#each chosen.fields as { name, description, required } (name)}
      <TextField
        label={required ? name : `${name} (optional)`}
        hint={description}
        bind:value={() => values[name] ?? '', (value) => (values[name] = value)}
      />
    {/each}
  {:else}
    <p class="muted">
      A prompt goes into the message box, for you to read before you send it. A resource is
      attached.
    </p>
    <input
      type="search"
      aria-label="Filter prompts and resources"
      placeholder="Filter"
      bind:value={filter}
    />
    <div>
      {#each offers.slice(0, MAX_LISTED) as offer, index (index)}
        <button type="button" class="item" disabled={isBusy} onclick={() => choose(offer)}>
          <span class="grow">
            <code class="clip">{offer.name}</code><span class="clip small">
              {offer.kind} of {offer.server}. {offer.description}
            </span>
          </span>
        </button>
      {:else}
        <p class="muted">There are no prompts or resources{filter && ' that match'}.</p>
      {/each}
    </div>
    {#if offers.length > MAX_LISTED}<p class="small">Use the filter to find the others.</p>{/if}
    {#if connected.length > 0}
      <p class="small">
        Connected: {connected.join(', ')}. Their tools are in the chat's list of tools.
      </p>
    {/if}
    {#each unconnected as { name, status } (name)}
      <p class="small">
        {name} is {status.state === 'connecting'
          ? 'connecting'
          : 'not connected. The MCP tab of the Tools screen says why'}.
      </p>
    {/each}
  {/if}
  {#if error}<Notice tone="bad" alert><p>{error}</p></Notice>{/if}
  {#snippet actions()}
    <Button onclick={onclose}>Close</Button>
    {#if chosen}
      {@const offer = chosen}
      <Button variant="primary" disabled={!isComplete || isBusy} onclick={() => add(offer)}>
        Add to the message
      </Button>
    {/if}
  {/snippet}
</Dialog>

<style>
  .item {
    width: 100%;
    text-align: start;
  }

  .item .clip {
    display: block;
  }
</style>
