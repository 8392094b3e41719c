<script lang="ts">
  import { Pencil } from 'lucide';
  import type { Snippet } from 'svelte';
  import Button from '../../kit/Button.svelte';

  interface Props {
    name: string;
    onedit: () => void;
    /** The row's switch, or what stands in its place. */
    children: Snippet;
  }

  const { name, onedit, children }: Props = $props();
</script>

<div class="line">
  {@render children()}
  <code class="grow clip">{name}</code>
  <Button variant="quiet" icon={Pencil} label="Edit {name}" onclick={onedit} />
</div>

<style>
  div {
    padding: 3px 6px;
  }
</style>
