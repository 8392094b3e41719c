<script lang="ts">
  import { AudioLines, Ear, MicOff, Volume2, X, type IconNode } from 'lucide';
  import { onDestroy, untrack } from 'svelte';
  import Button from '../kit/Button.svelte';
  import Icon from '../kit/Icon.svelte';
  import Notice from '../kit/Notice.svelte';
  import Spinner from '../kit/Spinner.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { VoiceState, type VoiceMode } from './voice.svelte';

  const { session, mode, onclose }: { session: Session; mode: VoiceMode; onclose: () => void } =
    $props();
  const app = useApp();
  const voice = untrack(() => new VoiceState(app, session, mode));

  const PHASES: Record<VoiceState['phase'], [string, IconNode?]> = {
    starting: ['Opening the microphone…'],
    listening: ['Listening', Ear],
    hearing: ['Listening to you', AudioLines],
    recognising: ['Recognising…'],
    thinking: ['Thinking…'],
    speaking: ['Speaking', Volume2],
    off: ['The microphone is off', MicOff],
  };
  const [label, icon] = $derived(PHASES[voice.phase]);

  $effect(() => {
    if (voice.phase === 'off' && !voice.error) onclose();
  });

  onDestroy(() => void voice.dispose());
</script>

<section class="stack" aria-label="Voice">
  {#if voice.error}
    <Notice tone="bad" alert>
      <p>{voice.error}</p>
      {#snippet actions()}<Button
          onclick={() => app.router.go({ screen: 'settings', id: 'voice' })}
        >
          Voice settings
        </Button>{/snippet}
    </Notice>
  {/if}
  <div class="line bar">
    {#if icon}<span class={voice.phase === 'off' ? 'muted' : 'good'}>
        <Icon of={icon} />
      </span>{:else}<Spinner />{/if}
    <!-- This is not a live region, because the microphone would take a screen reader's voice for the user's. -->
    <strong>{label}</strong>
    <span class="grow clip muted">
      {voice.queued.length > 0 ? `Next: ${voice.queued.join(' · ')}` : ''}
    </span>
    {#if voice.phase === 'speaking'}<Button variant="chip" onclick={() => voice.stopSpeaking()}>
        Stop speaking
      </Button>{/if}
    <Button
      variant="quiet"
      icon={X}
      label="Close the microphone"
      onclick={() => (voice.phase === 'off' ? onclose() : voice.close())}
    />
  </div>
</section>

<style>
  .bar {
    padding: 2px 2px 2px 10px;
    border-radius: var(--radius);
    background: var(--fill);

    > span:first-child {
      display: flex;
    }
  }
</style>
