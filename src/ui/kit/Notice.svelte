<script lang="ts">
  import { CircleAlert, Info, TriangleAlert } from 'lucide';
  import type { Snippet } from 'svelte';
  import Icon from './Icon.svelte';

  interface Props {
    tone?: 'plain' | 'warn' | 'bad';
    /** Makes screen readers announce the notice when it appears. */
    alert?: boolean;
    children: Snippet;
    actions?: Snippet;
  }

  const { tone = 'plain', alert = false, children, actions }: Props = $props();
  const icon = $derived({ plain: Info, warn: TriangleAlert, bad: CircleAlert }[tone]);
</script>

<div class="notice {tone}" role={alert ? 'alert' : undefined}>
  <Icon of={icon} />
  <div class="stack grow">
    {@render children()}
    {#if actions}<div class="line wrap">{@render actions()}</div>{/if}
  </div>
</div>

<style>
  .notice {
    display: flex;
    align-items: start;
    gap: 9px;
    padding: 9px 12px;
    border: 1px solid var(--line);
    border-radius: 9px;
    background: var(--pane);
    color: var(--muted);

    > :global(span) {
      margin-top: 2px;
    }
  }

  .stack {
    color: var(--text);
  }

  .line:not(:has(:global(*))) {
    display: none;
  }

  .warn {
    border-color: var(--warn-line);
    background: var(--warn-fill);
    color: var(--warn);
  }

  .bad {
    border-color: color-mix(in srgb, var(--bad) 30%, transparent);
    background: var(--bad-fill);
    color: var(--bad);
  }
</style>
