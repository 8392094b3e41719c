<script lang="ts">
  import Upload from '@lucide/svelte/icons/upload';
  import Lazy from '../kit/Lazy.svelte';

  let chosen = $state.raw<File>();

  function choose({ currentTarget: input }: Event & { currentTarget: HTMLInputElement }): void {
    chosen = input.files?.[0];
    // Otherwise choosing the same file again would go unnoticed.
    input.value = '';
  }
</script>

<label title="Import">
  <Upload size={15} />
  <input class="unseen" type="file" aria-label="Import" onchange={choose} />
</label>

{#key chosen}
  {#if chosen}
    {@const file = chosen}
    <Lazy module={import('./ImportDialog.svelte')}>
      {#snippet children({ default: ImportDialog })}<ImportDialog
          {file}
          onclose={() => (chosen = undefined)}
        />{/snippet}
    </Lazy>
  {/if}
{/key}

<style>
  label {
    position: relative;
    display: grid;
    flex: none;
    place-items: center;
    width: 30px;
    height: 30px;
    border: 1px solid var(--edge);
    border-radius: var(--radius);
    background: var(--page);
    cursor: pointer;
  }

  label:hover {
    background: var(--fill);
  }

  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }
</style>
