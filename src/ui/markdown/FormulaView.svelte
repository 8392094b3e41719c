<script lang="ts">
  import { typesetter } from './on-demand.svelte';
  import type { Formula } from './formula';

  const formula: Formula = $props();
  const { tex, raw, display } = $derived(formula);

  function draw(element: HTMLElement): void {
    element.replaceChildren(typesetter()?.typeset(tex, display) ?? raw);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must be reachable by keyboard) -->
<span class={{ display }} tabindex={display ? 0 : undefined} {@attach draw}></span>

<style>
  .display {
    display: block;
    overflow: auto hidden;
  }
</style>
