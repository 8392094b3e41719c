<script lang="ts" generics="Tab extends string">
  interface Props {
    label: string;
    tabs: readonly Tab[];
    current: Tab;
    small?: boolean;
  }

  let { label, tabs, current = $bindable(), small = false }: Props = $props();

  function move({ key, currentTarget }: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const position = tabs.indexOf(current);
    const to = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: -1 }[key];
    if (to === undefined) return;
    const index = (to + tabs.length) % tabs.length;
    current = tabs[index] ?? current;
    currentTarget.parentElement?.querySelectorAll('button')[index]?.focus();
  }
</script>

<div role="tablist" aria-label={label} class={{ small }}>
  {#each tabs as tab (tab)}
    <button
      type="button"
      role="tab"
      aria-selected={tab === current}
      tabindex={tab === current ? 0 : -1}
      onclick={() => (current = tab)}
      onkeydown={move}
    >
      {tab}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    align-self: stretch;
    gap: 16px;
  }

  .small {
    gap: 10px;
  }

  button {
    min-height: 26px;
    padding: 2px 2px 0;
    border: 0;
    border-bottom: 2px solid transparent;
    background: none;
    color: var(--muted);
    cursor: pointer;
  }

  [aria-selected='true'] {
    border-color: var(--accent);
    color: var(--text);
    font-weight: 550;
  }
</style>
