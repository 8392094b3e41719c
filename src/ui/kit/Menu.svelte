<script lang="ts">
  import { Ellipsis } from 'lucide';
  import Button from './Button.svelte';
  import MenuItem from './MenuItem.svelte';
  import Popover from './Popover.svelte';

  const {
    label,
    commands,
  }: { label: string; commands: readonly { name: string; run: () => unknown }[] } = $props();
</script>

<Popover menu={label}>
  {#snippet trigger(attributes)}<Button {...attributes} icon={Ellipsis} {label} />{/snippet}
  {#snippet children(close)}
    {#each commands as { name, run } (name)}
      <MenuItem
        onclick={() => {
          close();
          run();
        }}
      >
        {name}
      </MenuItem>
    {/each}
  {/snippet}
</Popover>
