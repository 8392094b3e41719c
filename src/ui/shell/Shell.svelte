<script lang="ts">
  import { untrack } from 'svelte';
  import { afterPaint } from '../browser/after-paint';
  import ChatScreen from '../chat/ChatScreen.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import { onShortcut } from '../palette/commands';
  import Palette from '../palette/Palette.svelte';
  import ImportTarget from '../sharing/ImportTarget.svelte';
  import { provideApp, type App } from '../state/app';
  import { ImportOffers, provideImportOffers } from '../state/import/offer.svelte';
  import { readCommandToken } from '../state/runtime/command-token';
  import Sidebar from './Sidebar.svelte';
  import Toasts from './Toasts.svelte';

  const { app }: { app: App } = $props();
  const { router, chats, connection, library, preferences, telemetry } = provideApp(
    untrack(() => app),
  );
  provideImportOffers(new ImportOffers());

  const SCREENS = {
    tools: () => import('../tools/ToolsScreen.svelte'),
    policies: () => import('../policies/PoliciesScreen.svelte'),
    agents: () => import('../agents/AgentsScreen.svelte'),
    evals: () => import('../evals/EvalsScreen.svelte'),
    models: () => import('../models/ModelsScreen.svelte'),
    monitor: () => import('../monitor/MonitorScreen.svelte'),
    settings: () => import('../settings/SettingsScreen.svelte'),
  };

  const screen = $derived(router.screen);
  let isPainted = $state(false);
  void afterPaint().then(() => (isPainted = true));
  // The first read of `localStorage` blocks the page.
  const token = $derived(isPainted && readCommandToken());

  // Loading telemetry starts the export, which sends any spans left from an earlier visit.
  $effect(() => {
    if (preferences.telemetry.destination) void telemetry().catch(() => undefined);
  });

  $effect.pre(() => {
    const { screen, id } = router.route;
    if (screen === 'chat') untrack(() => void chats.open(id));
  });
</script>

<svelte:window
  onkeydown={(event) => onShortcut(app, event)}
  onpagehide={() => chats.flush()}
  onfocus={() => connection.recheckIfFailed()}
/>
<svelte:document onvisibilitychange={() => chats.flush()} />

<div class="shell" class:menu-open={router.isMenuOpen}>
  <!-- The message box and Send are drawn a frame before the rest, so that typing can start sooner. -->
  {#if isPainted}<Sidebar />{:else}<nav aria-label="Paddock"></nav>{/if}
  <main>
    {#if screen === 'chat'}
      <ChatScreen {isPainted} />
    {:else}
      <Lazy module={Promise.all([SCREENS[screen](), library.ready])}>
        {#snippet children([{ default: Screen }])}<Screen />{/snippet}
      </Lazy>
    {/if}
    <Toasts />
  </main>
</div>

<ImportTarget />

{#if token}
  <Lazy module={Promise.all([import('./CommandLink.svelte'), app.mcp()])}>
    {#snippet children([{ default: CommandLink }, mcp])}<CommandLink {token} {mcp} />{/snippet}
  </Lazy>
{/if}

<!-- The palette is not loaded on demand, because keys typed while it loads would go to the composer. -->
{#if router.overlay === 'palette'}<Palette onclose={() => router.closeOverlay()} />{/if}

<style>
  .shell {
    display: grid;
    grid-template: 100dvh / 232px minmax(0, 1fr);
  }

  nav {
    border-right: 1px solid var(--line);
    background: var(--side);
  }

  main {
    display: flex;
    flex-direction: column;
  }

  @media (width < 760px) {
    .shell {
      grid-template-columns: minmax(0, 1fr);
    }

    .menu-open main,
    .shell:not(.menu-open) > :global(nav) {
      display: none;
    }
  }
</style>
