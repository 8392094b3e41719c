<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements';

  const { children, ...rest }: HTMLButtonAttributes = $props();
</script>

<button type="button" class="item" role="menuitem" {...rest}>{@render children?.()}</button>
