<script lang="ts">
  import { onDestroy, tick } from 'svelte';
  import type { SearchHit } from '../../store/search';
  import Dialog from '../kit/Dialog.svelte';
  import { onSubmitKey } from '../kit/keys';
  import { useApp } from '../state/app';
  import { findEntryCommands, listCommands, type PaletteCommand } from './commands';

  const { onclose }: { onclose: () => void } = $props();
  const app = useApp();
  const id = $props.id();
  const MAX_HITS = 50;
  const MODIFIER = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';

  let query = $state('');
  let hits = $state.raw<SearchHit[]>([]);
  let searching = $state(false);
  let chosen = $state(0);

  const filter = $derived(query.trim().toLowerCase());
  const commands = $derived(
    listCommands(app).filter(({ name }) => name.toLowerCase().includes(filter)),
  );
  const options = $derived<(PaletteCommand & Partial<SearchHit>)[]>([
    ...commands,
    ...hits.map((hit) => ({
      ...hit,
      name: hit.chat.title,
      run: () => app.chats.reveal(hit.chat.id, hit.message),
    })),
    ...(filter ? findEntryCommands(app, filter).slice(0, MAX_HITS) : []),
  ]);

  $effect(() => {
    const outdated = new AbortController();
    void find(query, outdated.signal);
    return () => outdated.abort();
  });

  // The index catches up once the palette has closed, so that no search waits for it. A search is right without that.
  onDestroy(
    () =>
      void app.store
        .openSearchIndex()
        .then((index) => index.update())
        .catch(() => undefined),
  );

  async function find(query: string, signal: AbortSignal): Promise<void> {
    hits = [];
    chosen = 0;
    searching = true;
    const { searchChats } = await import('../../store/search');
    for await (const hit of searchChats(app.store, query, signal)) {
      if (signal.aborted) break;
      hits = [...hits, hit];
      if (hits.length === MAX_HITS) break;
    }
    if (!signal.aborted) searching = false;
  }

  /** The dialog closes and restores the focus first, so that the command can move the focus afterwards. */
  async function run(option = options[chosen]): Promise<void> {
    if (!option) return;
    onclose();
    await tick();
    option.run();
  }

  function move(event: KeyboardEvent): void {
    const step = event.isComposing ? undefined : { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return onSubmitKey(run)(event);
    event.preventDefault();
    chosen = (chosen + step + options.length) % options.length || 0;
    document.getElementById(`${id}-${chosen}`)?.scrollIntoView({ block: 'nearest' });
  }
</script>

<Dialog title="Search and commands" {onclose}>
  <input
    role="combobox"
    aria-label="Search all chats, or type a command"
    placeholder="Search all chats, or type a command"
    aria-expanded={options.length > 0}
    aria-controls={id}
    aria-activedescendant={options.length > 0 ? `${id}-${chosen}` : undefined}
    bind:value={query}
    onkeydown={move}
  />
  <div
    {id}
    class="options"
    role="listbox"
    aria-label="Results"
    aria-busy={searching}
    hidden={options.length === 0}
  >
    {#each options as option, index (index)}
      {@const { name, shortcut, excerpt } = option}
      <button
        type="button"
        id="{id}-{index}"
        class="item"
        role="option"
        tabindex="-1"
        aria-selected={index === chosen}
        onclick={() => run(option)}
      >
        <span class="grow">
          <span class="clip">{name}</span>
          {#if excerpt}<span class="clip small">
              {excerpt[0]}<mark>{excerpt[1]}</mark>{excerpt[2]}
            </span>{/if}
        </span>
        {#if shortcut}<kbd class="small">
            {MODIFIER}
            {shortcut.shift ? 'Shift ' : ''}{shortcut.key.toUpperCase()}
          </kbd>{/if}
      </button>
    {/each}
  </div>
  <p class="small" aria-live="polite">
    {#if !filter}
      {MODIFIER} K opens this. In the composer, Escape stops the turn, and ↑ edits what you wrote last.
    {:else if searching}
      Searching…
    {:else if hits.length === MAX_HITS}
      These are the newest {MAX_HITS} chats that match. Add a word to narrow them.
    {:else if hits.length === 0}
      No chat matches.
    {/if}
  </p>
</Dialog>

<style>
  input {
    flex: none;
  }

  .options {
    overflow-y: auto;
  }

  .clip {
    display: block;
  }

  [aria-selected='true'] {
    background: var(--fill-strong);
  }

  mark {
    background: none;
    color: var(--text);
    font-weight: 650;
  }

  kbd {
    font-family: inherit;
  }
</style>
