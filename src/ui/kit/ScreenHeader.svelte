<script lang="ts">
  import { Menu } from 'lucide';
  import type { Snippet } from 'svelte';
  import { useApp } from '../state/app';
  import Button from './Button.svelte';

  const { title, children }: { title: string; children?: Snippet } = $props();
  const { router } = useApp();
</script>

<svelte:head><title>{title} · Paddock</title></svelte:head>

<header class="line">
  <span class="narrow">
    <Button variant="quiet" icon={Menu} label="Menu" onclick={() => router.openMenu()} />
  </span>
  <h1 class="grow clip" dir="auto">{title}</h1>
  {@render children?.()}
</header>

<style>
  header {
    flex: none;
    height: var(--header-height);
    padding: 0 16px;
    border-bottom: 1px solid var(--line);
  }

  .narrow {
    display: none;
  }

  @media (width < 760px) {
    header {
      gap: 6px;
      padding: 0 10px;
    }

    .narrow {
      display: flex;
    }
  }
</style>
