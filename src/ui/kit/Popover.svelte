<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    /** Draws the button that opens the popover. The button must carry these attributes. */
    trigger: Snippet<[{ popovertarget: string; 'aria-haspopup'?: 'menu' }]>;
    /** Makes the popover a menu with this name. Its children must have the role `menuitem`. */
    menu?: string;
    side?: 'above' | 'below';
    children: Snippet<[close: () => void]>;
  }

  const { trigger, menu, side = 'below', children }: Props = $props();
  const id = $props.id();
  let element = $state<HTMLElement>();
  let open = $state(false);
</script>

{@render trigger({ popovertarget: id, 'aria-haspopup': menu ? 'menu' : undefined })}
<div
  {id}
  class={side}
  popover="auto"
  role={menu && 'menu'}
  aria-label={menu}
  bind:this={element}
  onbeforetoggle={({ newState }) => (open = newState === 'open')}
>
  {#if open}{@render children(() => element?.hidePopover())}{/if}
</div>

<style>
  div {
    min-width: 200px;
    max-width: min(420px, 100vw - 16px);
    max-height: 60dvh;
    padding: 5px;
    border: 1px solid var(--line);
    border-radius: 10px;
    background: var(--page);
    box-shadow: var(--shadow);
    color: var(--text);
  }

  /* Without anchor positioning, `browser/place-popovers.ts` does this. */
  @supports (position-area: top) {
    div {
      inset: auto;
      margin: 5px 0;
      position-area: bottom span-left;
      position-try-fallbacks:
        flip-block,
        flip-inline,
        bottom span-all;
    }

    .above {
      position-area: top span-right;
      position-try-fallbacks: top span-all;
    }
  }
</style>
