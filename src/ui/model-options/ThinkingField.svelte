<script lang="ts">
  import { THINK_LEVELS, type Think } from '../../agent';
  import Field from '../kit/Field.svelte';

  interface Props {
    value?: Think;
    /** The label of the default choice. */
    placeholder: string;
    hint?: string;
    onchange: (think: Think | undefined) => void;
  }

  const { value, placeholder, hint, onchange }: Props = $props();
  const choices: [Think | undefined, string][] = $derived([
    [undefined, placeholder],
    [true, 'On'],
    [false, 'Off'],
    ...THINK_LEVELS.map((level): [Think, string] => [level, `Effort: ${level}`]),
  ]);
</script>

<Field label="Thinking" {hint}>
  {#snippet children(control)}
    <select
      {...control}
      onchange={({ currentTarget }) => onchange(choices[currentTarget.selectedIndex]?.[0])}
    >
      {#each choices as [think, label] (label)}<option selected={think === value}>
          {label}
        </option>{/each}
    </select>
  {/snippet}
</Field>
