<script lang="ts">
  import { ChevronRight, type IconNode } from 'lucide';
  import type { Snippet } from 'svelte';
  import Icon from './Icon.svelte';
  import Spinner from './Spinner.svelte';

  interface Props {
    /** A row without an icon shows a spinner. */
    icon?: IconNode;
    tone?: 'plain' | 'good' | 'bad';
    name: string;
    summary?: string;
    /** Whether the row shares a box with the row before it, and with the row after it. */
    joinsAbove?: boolean;
    joinsBelow?: boolean;
    open?: boolean;
    aside?: Snippet;
    /** The detail, which is drawn only while the row is open. */
    children: Snippet;
  }

  let {
    icon,
    tone = 'plain',
    name,
    summary = '',
    joinsAbove,
    joinsBelow,
    open = $bindable(false),
    aside,
    children,
  }: Props = $props();
  const MAX_SUMMARY_LENGTH = 200;
</script>

<details class={{ joinsAbove, joinsBelow }} bind:open>
  <summary class="line">
    <span class="icon {tone}">
      {#if icon}<Icon of={icon} />{:else}<Spinner />{/if}
    </span>
    <code class="clip">{name}</code>
    <span class="summary grow clip muted">{summary.slice(0, MAX_SUMMARY_LENGTH)}</span>
    {@render aside?.()}
    <span class="icon chevron"><Icon of={ChevronRight} size={15} /></span>
  </summary>
  {#if open}<div class="stack detail">{@render children()}</div>{/if}
</details>

<style>
  details {
    border: 1px solid var(--line);
    border-radius: 9px;
    font-size: 0.8125rem;
  }

  .joinsAbove {
    border-top: 0;
    border-start-start-radius: 0;
    border-start-end-radius: 0;
  }

  .joinsBelow {
    border-end-start-radius: 0;
    border-end-end-radius: 0;
  }

  summary {
    flex-wrap: wrap;
    gap: 2px 9px;
    min-height: 35px;
    padding: 4px 12px;
    border-radius: 8px;
    cursor: pointer;
  }

  summary::-webkit-details-marker {
    display: none;
  }

  code {
    flex: none;
    max-width: 45%;
  }

  .summary {
    flex-basis: 14ch;
  }

  .icon {
    display: flex;
    color: var(--muted);
  }

  .good {
    color: var(--accent);
  }

  .bad {
    color: var(--bad);
  }

  [open] .chevron {
    rotate: 90deg;
  }

  .detail {
    align-items: start;
    gap: 6px;
    padding: 2px 12px 12px 37px;

    > :global(*) {
      max-width: 100%;
    }
  }
</style>
