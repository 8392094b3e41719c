<script lang="ts">
  import { LIMITS, type Limit } from '../../agent';
  import { hasCapability } from '../../models/server/model-info';
  import { createAgentFromSettings } from '../../scenarios/scenario';
  import { unusedName } from '../../workbench/library/library';
  import { callModeOf, chosenCallMode } from '../../workbench/turn/model-choice';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import NumberField from '../kit/NumberField.svelte';
  import Section from '../kit/Section.svelte';
  import TextArea from '../kit/TextArea.svelte';
  import { CALL_MODE_LABELS } from '../model-options/call-modes';
  import FormatField from '../model-options/FormatField.svelte';
  import Sampling from '../model-options/Sampling.svelte';
  import ThinkingField from '../model-options/ThinkingField.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { DEMO } from '../state/connection/connection.svelte';

  const { session }: { session: Session } = $props();
  const { library, preferences, router } = useApp();
  const { settings } = $derived(session.chat);
  const canThink = $derived(!session.model || hasCapability(session.model, 'thinking'));
  const placeholder = "The model's default";

  const LIMIT_LABELS: [Limit, string][] = [
    ['maxSteps', 'Steps in a turn'],
    ['maxRepeats', 'Repeats of the same call'],
    ['resultChars', 'Characters of a result shown to the model'],
  ];

  function saveAsAgent(): void {
    const { model } = session;
    const agent = createAgentFromSettings(
      unusedName(library, 'agents', 'Assistant'),
      { ...settings, model: model === DEMO ? undefined : model?.name },
      session.agent.tools.map(({ definition }) => definition.name),
    );
    router.go({ screen: 'agents', id: library.create('agents', agent, true) });
  }
</script>

<Section>
  <TextArea
    label="System prompt"
    tall
    hint={session.agent.selection
      ? "Added after the agent's own prompt."
      : "Replaces the model's own system prompt."}
    bind:value={() => settings.system ?? '', (system) => session.configure({ system })}
  />
  {#if session.model && session.model !== DEMO}
    {@const { model } = session}
    {@const hasSwitched =
      callModeOf(model, preferences.models) !== chosenCallMode(model, preferences.models)}
    <Choice
      label="Calls"
      hint="For {model.name}, in every chat.{hasSwitched
        ? ' Its native calls went wrong, so they are now guided.'
        : ''}"
      options={CALL_MODE_LABELS}
      bind:value={
        () => chosenCallMode(model, preferences.models),
        (mode) => preferences.setCallMode(model.name, mode)
      }
    />
  {/if}
  <ThinkingField
    {placeholder}
    value={settings.think}
    hint={canThink ? '' : 'This model cannot think, so the choice is not sent.'}
    onchange={(think) => session.configure({ think })}
  />
  <label class="line">
    <input
      type="checkbox"
      bind:checked={
        () => settings.dropThinking ?? false, (dropThinking) => session.configure({ dropThinking })
      }
    />
    Leave earlier thinking out of the history
  </label>
  <label class="line">
    <input
      type="checkbox"
      bind:checked={
        () => settings.autoCompact ?? false, (autoCompact) => session.configure({ autoCompact })
      }
    />
    Summarise old turns when the context is full
  </label>
  <FormatField format={settings.format} onchange={(format) => session.configure({ format })} />
</Section>

<Sampling
  {placeholder}
  options={settings.options}
  onchange={(options) => session.configure({ options })}
/>

<Section title="Limits">
  <div class="columns">
    {#each LIMIT_LABELS as [limit, label] (limit)}
      {@const { default: defaultValue, min, max } = LIMITS[limit]}
      <NumberField
        {label}
        {min}
        {max}
        integer
        value={settings[limit]}
        placeholder={String(defaultValue)}
        onchange={(number) => session.configure({ [limit]: number })}
      />
    {/each}
  </div>
</Section>

{#if !session.agent.selection}
  <Section><div><Button onclick={saveAsAgent}>Save these as an agent</Button></div></Section>
{/if}
