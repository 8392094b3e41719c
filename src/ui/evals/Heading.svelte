<script lang="ts">
  import { Download, Trash2 } from 'lucide';
  import type { Snippet } from 'svelte';
  import Button from '../kit/Button.svelte';

  interface Props {
    title: string;
    detail: string;
    onexport: () => unknown;
    ondelete: () => unknown;
    children?: Snippet;
  }

  const { title, detail, onexport, ondelete, children }: Props = $props();
</script>

<div class="line wrap">
  <div class="grow words">
    <h2 class="clip" dir="auto">{title}</h2>
    <p class="small">{detail}</p>
  </div>
  <div class="line">
    {@render children?.()}
    <Button icon={Download} label="Export" onclick={onexport} />
    <Button icon={Trash2} label="Delete" onclick={ondelete} />
  </div>
</div>

<style>
  .words {
    min-width: 160px;
  }
</style>
