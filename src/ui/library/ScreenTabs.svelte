<script lang="ts" generics="Tab extends string">
  import Tabs from '../kit/Tabs.svelte';
  import { useApp } from '../state/app';

  type LibraryScreen = 'tools' | 'skills' | 'mcp' | 'agents' | 'scenarios';

  /** `screens` has the screen that each tab leads to. */
  const { screens }: { screens: Record<Tab, LibraryScreen> } = $props();
  const { router } = useApp();
  const tabs = $derived(Object.keys(screens) as [Tab, ...Tab[]]);
</script>

<div>
  <Tabs
    label="Show"
    {tabs}
    bind:current={
      () => tabs.find((tab) => screens[tab] === router.route.screen) ?? tabs[0],
      (tab) => router.go({ screen: screens[tab] })
    }
  />
</div>

<style>
  div {
    display: flex;
    flex: none;
    height: 38px;
    padding: 0 16px;
    border-bottom: 1px solid var(--line);
  }
</style>
