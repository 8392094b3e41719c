<script lang="ts">
  import {
    Activity,
    Box,
    Fence,
    FlaskConical,
    MessageSquare,
    Plus,
    Search,
    Settings,
    Shield,
    Users,
    Wrench,
    X,
    type IconNode,
  } from 'lucide';
  import { countOf } from '../../formats/plural';
  import ServerStatus from '../connection/ServerStatus.svelte';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Icon from '../kit/Icon.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import ImportInput from '../sharing/ImportInput.svelte';
  import { useApp } from '../state/app';
  import { toHref, type PageRoute } from '../state/navigation/router.svelte';
  import ChatList from './ChatList.svelte';

  const { router, chats, activity, preferences } = useApp();
  const warnsOfEviction = $derived(
    chats.listed.length > 0 && !preferences.values.hidesEvictionWarning,
  );
</script>

{#snippet link(route: PageRoute, label: string, icon: IconNode)}
  <a
    class="item"
    href={toHref(route)}
    aria-current={[router.screen, router.route.screen].includes(route.screen)}
    onclick={() => router.closeMenu()}
  >
    <Icon of={icon} />{label}
  </a>
{/snippet}

<nav aria-label="Paddock">
  <div class="line brand">
    <Icon of={Fence} size={17} /><span class="grow">Paddock</span>
    {#if router.isMenuOpen}
      <Button
        variant="quiet"
        icon={X}
        label="Close the menu"
        onclick={() => router.closeMenu()}
        {@attach (button) => button.focus()}
      />
    {/if}
  </div>
  {@render link(
    { screen: 'chat', id: chats.current?.isNew ? undefined : chats.current?.chat.id },
    'Chat',
    MessageSquare,
  )}
  {@render link({ screen: 'tools' }, 'Tools', Wrench)}
  {@render link({ screen: 'policies' }, 'Policies', Shield)}
  {@render link(
    { screen: router.route.screen === 'scenarios' ? 'scenarios' : 'agents' },
    'Agents',
    Users,
  )}
  {@render link({ screen: 'evals' }, 'Evals', FlaskConical)}
  {@render link({ screen: 'models' }, 'Models', Box)}
  <div class="line monitor">
    {@render link({ screen: 'monitor' }, 'Monitor', Activity)}
    {#if activity.alerts.length > 0}
      <Badge tone={activity.alerts.some(({ status }) => status === 'critical') ? 'bad' : 'warn'}>
        {countOf(activity.alerts.length, 'alert')}
      </Badge>
    {/if}
  </div>
  <div class="line commands">
    <Button icon={Plus} onclick={() => chats.startNew()}>New chat</Button>
    <Button
      icon={Search}
      label="Search and commands"
      onclick={() => router.openOverlay('palette')}
    />
    <ImportInput />
  </div>
  <ChatList />
  {#if warnsOfEviction}
    <Lazy module={import('./EvictionWarning.svelte')}>
      {#snippet children({ default: EvictionWarning })}<EvictionWarning />{/snippet}
    </Lazy>
  {/if}
  {@render link({ screen: 'settings' }, 'Settings', Settings)}
  <ServerStatus />
</nav>

<style>
  nav {
    display: flex;
    flex-direction: column;
    gap: 1px;
    padding: 0 10px 10px;
    overflow-y: auto;
    border-right: 1px solid var(--line);
    background: var(--side);
  }

  .brand {
    flex: none;
    height: 51px;
    padding-left: 9px;
    font-size: 0.9375rem;
    font-weight: 600;

    > :global(:first-child) {
      color: var(--accent);
    }
  }

  .monitor {
    position: relative;

    > :global(span) {
      position: absolute;
      right: 8px;
      pointer-events: none;
    }
  }

  .commands {
    padding: 12px 2px 4px;

    > :global(:first-child) {
      flex: 1;
      justify-content: start;
    }
  }
</style>
