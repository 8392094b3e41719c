<script lang="ts">
  import Field from './Field.svelte';

  interface Props {
    label: string;
    hint?: string;
    /** `undefined` for the default, which the placeholder names. */
    value: number | undefined;
    placeholder: string;
    least?: number;
    most?: number;
    whole?: boolean;
    /** Called only with a value that is allowed. */
    onchange: (value: number | undefined) => void;
  }

  const {
    label,
    hint,
    value,
    placeholder,
    least = -Infinity,
    most = Infinity,
    whole = false,
    onchange,
  }: Props = $props();

  /** What is being typed. It stays after the field is left only if it is wrong. */
  let typed = $state<string>();
  let error = $state<string>();

  function input(text: string): void {
    typed = text;
    const number = text.trim() ? Number(text) : undefined;
    const fits =
      number === undefined ||
      (number >= least &&
        number <= most &&
        (whole ? Number.isSafeInteger(number) : isFinite(number)));
    const range = [isFinite(least) && `at least ${least}`, isFinite(most) && `at most ${most}`];
    const noun = whole
      ? 'whole number'
      : text.includes(',')
        ? 'number with a decimal point'
        : 'number';
    error = fits ? undefined : `${[`Enter a ${noun}`, ...range].filter(Boolean).join(', ')}.`;
    if (fits) onchange(number);
  }
</script>

<Field {label} {hint} {error}>
  {#snippet children(control)}
    <input
      {...control}
      {placeholder}
      autocomplete="off"
      bind:value={() => typed ?? value?.toString() ?? '', input}
      onblur={() => (typed = error ? typed : undefined)}
    />
  {/snippet}
</Field>
