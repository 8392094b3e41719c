<script lang="ts">
  import { Check, Copy, type IconNode } from 'lucide';
  import { useApp } from '../state/app';
  import Button from './Button.svelte';

  const {
    text,
    label = 'Copy',
    icon = Copy,
  }: { text: string; label?: string; icon?: IconNode } = $props();
  const { notices } = useApp();
  let copied = $state(false);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      copied = true;
      notices.announce('Copied');
    } catch {
      notices.show({
        tone: 'bad',
        text: 'The browser refused to copy. Select the text and copy it by hand.',
      });
    }
  }

  const reset = (): boolean => (copied = false);
</script>

<Button
  variant="quiet"
  {label}
  icon={copied ? Check : icon}
  onclick={copy}
  onblur={reset}
  onpointerleave={reset}
/>
