<script lang="ts" generics="T extends Definition">
  import { CopyPlus, Download, FolderDown, Plus, Trash2 } from 'lucide';
  import type { Snippet } from 'svelte';
  import {
    definitionName,
    type Definition,
    type Entry,
    type Library,
  } from '../../workbench/library/library';
  import Button from '../kit/Button.svelte';
  import ScreenHeader from '../kit/ScreenHeader.svelte';
  import Split from '../kit/Split.svelte';
  import Switch from '../kit/Switch.svelte';
  import { exportEntry, saveAsFiles } from '../sharing/export';
  import { useApp } from '../state/app';
  import { toHref } from '../state/navigation/router.svelte';

  interface Props {
    kind: keyof Library;
    /** The route and the plural noun of the list, if it shows only some entries of its kind. */
    screen?: keyof Library | 'skills';
    labels: { title: string; create: string; switchHint: string; empty: string };
    entries: readonly Entry<T>[];
    summarize: (definition: T) => string;
    listTags?: (definition: T) => string[];
    /** The heading under which an entry is listed. Entries without one come first. */
    groupOf?: (entry: Entry<T>) => string | undefined;
    /** Is shown while no entry is chosen and all entries are in groups. */
    introduction?: Snippet;
    /** Adds an entry, and returns its key. */
    create: () => string;
    editor: Snippet<[Entry<T>]>;
    /** Additional commands in the header. */
    children?: Snippet;
    /** Content directly under the header. */
    below?: Snippet;
  }

  const {
    kind,
    screen = kind,
    labels,
    entries,
    summarize,
    listTags = () => [],
    groupOf = () => undefined,
    introduction,
    create,
    editor,
    children,
    below,
  }: Props = $props();
  const app = useApp();
  const { library, router } = app;
  const chosen = $derived(entries.find(({ key }) => key === router.route.id));
  const shown = $derived(
    chosen ?? entries.find((entry) => !groupOf(entry)) ?? (introduction ? undefined : entries[0]),
  );

  let filter = $state('');
  let tag = $state<string>();
  const tags = $derived(
    [...new Set(entries.flatMap(({ definition }) => listTags(definition)))].sort(),
  );
  const listed = $derived(
    entries.filter(({ definition }) => {
      const text = [
        definitionName(definition, kind),
        summarize(definition),
        ...listTags(definition),
      ].join('\n');
      const isTagged = !tag || !tags.includes(tag) || listTags(definition).includes(tag);
      return isTagged && text.toLowerCase().includes(filter.trim().toLowerCase());
    }),
  );
  const groups = $derived([...new Set([undefined, ...listed.map(groupOf)])]);
</script>

<ScreenHeader title={labels.title}>
  {#if shown}
    <div class="line of-entry" class:chosen>
      <Button icon={Download} label="Export" onclick={() => exportEntry(app, kind, shown)} />
      {#if !('mcp' in shown)}
        <Button
          icon={FolderDown}
          label="Save as files"
          onclick={() => saveAsFiles(app, kind, shown)}
        />
        <Button
          icon={CopyPlus}
          label="Duplicate"
          onclick={async () => router.go({ screen, id: await library.duplicate(kind, shown) })}
        />
      {/if}
      <Button icon={Trash2} label="Delete" onclick={() => library.remove(kind, shown)} />
    </div>
  {/if}
  {@render children?.()}
  <Button
    variant="primary"
    icon={Plus}
    aria-label={labels.create}
    onclick={() => router.go({ screen, id: create() })}
  >
    <span class="words">{labels.create}</span>
  </Button>
</ScreenHeader>
{@render below?.()}

{#if entries.length > 0}
  <Split chosen={!!chosen} back={{ href: toHref({ screen }), label: `All ${screen}` }}>
    {#snippet list()}
      <p class="small">{labels.switchHint}</p>
      <div class="line wrap filter">
        <input
          type="search"
          aria-label="Filter {screen}"
          placeholder="Filter"
          bind:value={filter}
        />
        {#each tags as name (name)}
          <Button
            variant="chip"
            aria-pressed={name === tag}
            onclick={() => (tag = name === tag ? undefined : name)}
          >
            {name}
          </Button>
        {/each}
      </div>
      {#each groups as group (group)}
        {#if group}<h2 class="caption">{group}</h2>{/if}
        {#each listed.filter((entry) => groupOf(entry) === group) as entry (entry.key)}
          {@const name = definitionName(entry.definition, kind)}
          <div class="line">
            <a class="item" href={toHref({ screen, id: entry.key })} aria-current={entry === shown}>
              <span class="grow">
                <code class="clip">{name}</code>
                <span class="clip small">{summarize(entry.definition)}</span>
              </span>
            </a>
            <Switch
              label={name}
              checked={entry.enabled}
              onchange={(on) => library.setEnabled(kind, entry, on)}
            />
          </div>
        {/each}{/each}
      {#if listed.length === 0}<p class="muted">Nothing matches.</p>{/if}
    {/snippet}
    {#if shown}{#key shown.key}{@render editor(shown)}{/key}{:else}{@render introduction?.()}{/if}
  </Split>
{:else}
  <div class="empty">
    <p class="muted">{labels.empty}</p>
    <Button onclick={() => router.go({ screen, id: create() })}>Start from an example</Button>
  </div>
{/if}

<style>
  h2 {
    margin-top: 10px;
  }

  .empty p {
    margin-bottom: 12px;
  }

  .filter {
    gap: 6px;
    margin-bottom: 8px;
  }

  @media (width < 480px) {
    .item .clip {
      white-space: normal;
    }

    .words {
      display: none;
    }
  }

  @media (width < 1000px) {
    .of-entry:not(.chosen) {
      display: none;
    }
  }
</style>
