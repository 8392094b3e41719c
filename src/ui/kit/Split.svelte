<script lang="ts">
  import { ArrowLeft } from 'lucide';
  import type { Snippet } from 'svelte';
  import Icon from './Icon.svelte';

  interface Props {
    /** Whether an item is chosen. A narrow screen then shows the detail, and otherwise the list. */
    chosen: boolean;
    back: { href: string; label: string };
    list: Snippet;
    children: Snippet;
  }

  const { chosen, back, list, children }: Props = $props();
</script>

<div class="split" class:chosen>
  <div class="list">{@render list()}</div>
  <div class="detail">
    <a class="item back" href={back.href}><Icon of={ArrowLeft} />{back.label}</a>
    {@render children()}
  </div>
</div>

<style>
  .split {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 300px minmax(0, 1fr);
    min-height: 0;
  }

  .list {
    padding: 10px;
    overflow-y: auto;
    border-right: 1px solid var(--line);

    > :global(:is(p, h2)) {
      padding: 2px 9px 10px;
    }

    :global(.item .clip) {
      display: block;
      font-weight: 400;
    }
  }

  .detail {
    position: relative;
    display: flex;
    flex-direction: column;
    overflow-y: auto;
    background: var(--pane);
  }

  .back {
    display: none;
  }

  @media (width < 1000px) {
    .split {
      grid-template-columns: minmax(0, 1fr);
    }

    .chosen .list,
    .split:not(.chosen) .detail {
      display: none;
    }

    .back {
      display: flex;
      flex: none;
      padding: 8px 16px;
    }
  }
</style>
