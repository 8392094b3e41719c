<script lang="ts">
  import { Download } from 'lucide';
  import Button from '../kit/Button.svelte';
  import { backUp } from '../sharing/export';
  import FolderInput from '../sharing/FolderInput.svelte';
  import { useApp } from '../state/app';

  const app = useApp();
  // `navigator.storage` is missing on a page served over plain http, as on a LAN.
  const storage = navigator.storage as StorageManager | undefined;
  let persistRequest = $state.raw<Promise<boolean>>();
  const formatMegabytes = (bytes = 0): string =>
    `${(bytes / 1e6).toLocaleString('en', { maximumFractionDigits: 1 })} MB`;
</script>

<p class="muted">
  Chats, tools and policies are kept in this browser, for the address {location.origin} alone.
</p>
{#if storage}
  {#await storage.estimate() then { usage, quota }}<p>
      Paddock uses {formatMegabytes(usage)} of the {formatMegabytes(quota)} that it may have.
    </p>{/await}
  {#await persistRequest ?? storage.persisted() then persistent}
    <div class="line wrap" role="status">
      {#if persistent}
        The browser keeps this data until you delete it.
      {:else}
        <p>
          The browser may clear this data when the disk is nearly full, or when a private window
          closes. Safari also clears it after seven days of use without a visit.
          {#if persistRequest}The browser declined to keep the data. It usually agrees once Paddock
            is installed or bookmarked.{/if}
        </p>
        <Button onclick={() => (persistRequest = storage.persist())}>
          Ask the browser to keep the data
        </Button>
      {/if}
    </div>
  {/await}
{/if}
<div class="line wrap">
  <Button icon={Download} onclick={() => backUp(app)}>Back up everything</Button>
  <p class="small">
    To restore a backup, import it. A backup holds no servers, secrets, grants or other settings.
  </p>
</div>
<div class="line wrap">
  <FolderInput label="Read an unzipped export" />
  <p class="small">
    Read an unzipped export: a folder of chats from ChatGPT, Claude.ai, LM Studio, Jan or another
    app.
  </p>
</div>
