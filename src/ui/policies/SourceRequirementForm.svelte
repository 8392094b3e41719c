<script lang="ts">
  import { SOURCES } from '../../agent';
  import type { SourceRequirement } from '../../policy/metadata-conditions';
  import MultiSelect from '../kit/MultiSelect.svelte';
  import { SOURCE_LABELS } from '../sources/describe-source';

  interface Props {
    requirement: SourceRequirement;
    /** The names of the arguments that the policy can meet. */
    argumentNames: string[];
    onchange: (requirement: SourceRequirement) => void;
  }

  const { requirement, argumentNames, onchange }: Props = $props();
  const { names, accepted } = $derived(requirement);
</script>

<MultiSelect
  label="Arguments"
  hint="* stands for every argument."
  error={names.length === 0 ? 'Add at least one argument.' : undefined}
  options={[...argumentNames, '*']}
  bind:value={() => names, (chosen) => onchange({ names: chosen, accepted })}
/>
<fieldset class="line wrap">
  <legend class="caption">May come from</legend>
  {#each SOURCES as source (source)}
    {@const others = accepted.filter((other) => other !== source)}
    <label class="line">
      <input
        type="checkbox"
        bind:checked={
          () => accepted.includes(source),
          (on) => onchange({ names, accepted: on ? [...others, source] : others })
        }
      />
      {SOURCE_LABELS[source]}
    </label>
  {/each}
</fieldset>

<style>
  fieldset {
    margin: 0;
    padding: 0;
    border: 0;
  }

  legend {
    padding: 0;
  }

  label {
    gap: 2px;
  }
</style>
