<script lang="ts">
  import { findOnDeviceRecognition } from '../../voice/on-device';
  import type { VoiceSettings } from '../../voice/settings';
  import Choice from '../kit/Choice.svelte';
  import TextField from '../kit/TextField.svelte';
  import { useApp } from '../state/app';
  import EndpointFields from './EndpointFields.svelte';

  const { preferences } = useApp();
  const { language, recogniser = {}, speaker = {} } = $derived(preferences.values.voice ?? {});
  let typed = $state<string>();
  const isTag = (text: string): boolean => /^([a-z]{2,3}(-[a-z\d]{2,8})*)?$/i.test(text.trim());

  const RECOGNISERS = {
    server: 'A server',
    ...(findOnDeviceRecognition() && { browser: 'The browser, on this device' }),
  };
  const SPEAKERS = {
    '': 'A local system voice, or else Flite',
    system: 'A local system voice',
    flite: 'Flite, in this tab (English)',
    server: 'A server',
  };

  const set = (changes: VoiceSettings): unknown =>
    preferences.set({ voice: { ...preferences.values.voice, ...changes } });

  function setLanguage(text: string): void {
    typed = text;
    if (isTag(text)) set({ language: text.trim() || undefined });
  }
</script>

<p class="muted">
  Speech is detected in this tab. It goes to your model server to be recognised, unless you name
  another.
</p>
<div class="pair">
  <TextField
    label="Language"
    placeholder={navigator.language}
    error={isTag(typed ?? '') ? undefined : 'Write a tag such as en or de-AT.'}
    bind:value={() => typed ?? language ?? '', setLanguage}
  />
  <Choice
    label="Recognised by"
    options={RECOGNISERS}
    bind:value={
      () => recogniser.kind ?? 'server', (kind) => set({ recogniser: { ...recogniser, kind } })
    }
  />
  {#if recogniser.kind !== 'browser'}
    <EndpointFields
      prefix="Transcription"
      endpoint={recogniser}
      placeholders={{
        address: 'The model server',
        model: recogniser.address ? 'whisper-1' : 'The first model with audio',
      }}
      onchange={(changes) => set({ recogniser: { ...recogniser, ...changes } })}
    />
  {/if}
</div>
<div class="pair">
  <Choice
    label="Spoken by"
    options={SPEAKERS}
    bind:value={
      () => speaker.kind ?? '', (kind) => set({ speaker: { ...speaker, kind: kind || undefined } })
    }
  />
  <TextField
    label="Default voice"
    hint="For agents that have none."
    bind:value={
      () => speaker.voice ?? '',
      (voice) => set({ speaker: { ...speaker, voice: voice || undefined } })
    }
  />
  {#if speaker.kind === 'server'}
    <EndpointFields
      prefix="Speech"
      endpoint={speaker}
      placeholders={{ address: 'localhost:8880', model: 'tts-1' }}
      onchange={(changes) => set({ speaker: { ...speaker, ...changes } })}
    />
  {/if}
</div>
