<script lang="ts">
  import { createElement, type IconNode } from 'lucide';

  const { of, size = 16 }: { of: IconNode; size?: number } = $props();

  // Lucide's own components took nearly half of the time that the first screen needs.
  function draw(holder: HTMLElement): void {
    holder.replaceChildren(createElement(of, { width: size, height: size }));
  }
</script>

<span aria-hidden="true" {@attach draw}></span>

<style>
  span {
    display: flex;
    flex: none;
  }
</style>
