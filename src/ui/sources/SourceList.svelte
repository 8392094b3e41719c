<script lang="ts">
  import { TriangleAlert } from 'lucide';
  import type { ArgumentSources } from '../../agent';
  import type { JsonObject } from '../../formats/json';
  import Icon from '../kit/Icon.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { describePlace, describeSource, findExcerpt, isFromOutside } from './describe-source';

  interface Props {
    sources?: ArgumentSources;
    args: JsonObject;
    /** Without a chat, there is no message to lead to. */
    session?: Session;
    /** A tool's code made the call, and the model did not. */
    isWrittenByTool?: boolean;
  }

  const { sources = {}, args, session, isWrittenByTool = false }: Props = $props();
  const { chats } = useApp();
  const entries = $derived(Object.entries(sources));
</script>

<!-- Says where each argument came from, and leads to that place. -->
{#if entries.length > 0}
  <ul aria-label="Where the arguments came from">
    {#each entries as [name, source] (name)}
      {@const message = session?.writer.tree.get(source.message ?? source.outsidePart ?? null)}
      {@const isOutside = isFromOutside(source)}
      {@const excerpt = isOutside && message && findExcerpt(args[name] ?? null, message)}
      <li class:isOutside>
        <p>
          {#if isOutside}<span class="icon"><Icon of={TriangleAlert} /></span>{/if}
          <code>{name}</code>
          {describeSource(source, isWrittenByTool)}.
          {#if message}
            <button type="button" onclick={() => session?.reveal(message.id)}>
              Show {describePlace(message, source)}
            </button>
          {:else if session && source.from === 'system'}
            <button type="button" onclick={() => chats.pane.inspect('Request')}>
              Show the request
            </button>
          {/if}
        </p>
        {#if excerpt}
          <blockquote dir="auto">
            {excerpt.before}<mark>{excerpt.value}</mark>{excerpt.after}
          </blockquote>
        {/if}
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: grid;
    gap: 2px;
    width: 100%;
    margin: 0;
    padding: 0;
    color: var(--muted);
    list-style: none;
    overflow-wrap: anywhere;
  }

  .isOutside {
    padding: 7px 10px;
    border: 1px solid var(--bad);
    border-radius: var(--radius);
    background: var(--bad-fill);
    color: var(--bad);
    font-weight: 600;
  }

  .icon {
    display: inline-flex;
    vertical-align: -3px;
  }

  button {
    min-height: 24px;
    padding: 0;
    border: 0;
    background: none;
    font-weight: 400;
    text-align: start;
    text-decoration: underline;
    cursor: pointer;
  }

  blockquote {
    margin: 2px 0 0;
    color: var(--text);
    font-weight: 400;
  }

  mark {
    background: none;
    color: var(--bad);
    font-weight: 600;
  }
</style>
