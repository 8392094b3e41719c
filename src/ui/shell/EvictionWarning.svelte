<script lang="ts">
  import { X } from 'lucide';
  import Button from '../kit/Button.svelte';
  import { useApp } from '../state/app';

  const { preferences, router } = useApp();
  // `navigator.storage` is missing on a page served over plain http, as on a LAN.
  const storage = navigator.storage as StorageManager | undefined;
  /** The user may have allowed it since, so the browser is asked again on each screen. */
  const persisted = $derived(router.screen && storage?.persisted());
  let isAtRisk = $state(false);
  $effect(() => void Promise.resolve(persisted).then((isKept) => (isAtRisk = !isKept)));
</script>

{#if isAtRisk}
  <div class="line small">
    <p class="grow">
      This browser may delete your chats. <a href="#/settings/data">Keep them safe</a>
    </p>
    <Button
      variant="quiet"
      icon={X}
      label="Hide this warning"
      onclick={() => preferences.set({ hidesEvictionWarning: true })}
    />
  </div>
{/if}

<style>
  div {
    gap: 0;
    padding: 6px 0 6px 9px;
  }
</style>
