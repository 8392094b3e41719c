<script lang="ts">
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import SlidersHorizontal from '@lucide/svelte/icons/sliders-horizontal';
  import Square from '@lucide/svelte/icons/square';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';
  import { onSubmitKey } from '../kit/keys';
  import type { Session } from './session.svelte';
  import SwitchMenu from './SwitchMenu.svelte';

  const { session }: { session: Session } = $props();
  const { chats } = useApp();

  /** On a touch screen the focus would bring up the keyboard, unasked. */
  function keepFocus(box: HTMLElement): void {
    if (session.focusRequests >= 0 && matchMedia('(pointer: fine)').matches) box.focus();
  }
</script>

<div class="composer">
  <textarea
    aria-label="Message"
    placeholder="Message"
    rows="1"
    dir="auto"
    bind:value={() => session.draft, (text) => session.type(text)}
    onkeydown={onSubmitKey(() => session.send())}
    {@attach keepFocus}></textarea>
  <div class="line">
    <SwitchMenu {session} kind="tools" />
    <SwitchMenu {session} kind="policies" />
    <Button
      look="quiet"
      icon={SlidersHorizontal}
      label="Options"
      onclick={() => chats.pane.show('Options')}
    />
    <span class="grow"></span>
    {#if session.busy}
      <Button icon={Square} onclick={() => session.stop()}>Stop</Button>
    {:else}
      <Button look="primary" icon={ArrowUp} onclick={() => session.send()}>Send</Button>
    {/if}
  </div>
</div>

<style>
  .composer {
    padding: 8px 12px 10px;
    border: 1px solid var(--edge);
    border-radius: 14px;
    box-shadow: 0 1px 3px #0000000d;
  }

  .composer:has(textarea:focus-visible) {
    border-color: var(--accent);
  }

  textarea {
    max-height: 35dvh;
    margin-bottom: 6px;
    padding: 4px 2px;
    border: 0;
    outline: 0;
    font-size: 0.9375rem;
  }

  .line {
    gap: 6px;
  }
</style>
