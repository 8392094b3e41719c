<script lang="ts">
  import Field from './Field.svelte';

  interface Props {
    label: string;
    hint?: string;
    /** `undefined` for the default, which the placeholder names. */
    value: number | undefined;
    placeholder: string;
    min?: number;
    max?: number;
    integer?: boolean;
    /** Called only with a value that is allowed. */
    onchange: (value: number | undefined) => void;
  }

  const {
    label,
    hint,
    value,
    placeholder,
    min = -Infinity,
    max = Infinity,
    integer = false,
    onchange,
  }: Props = $props();

  /** The text being typed. After the field loses the focus, the text is kept only if it is invalid. */
  let typed = $state<string>();
  let error = $state<string>();

  function isAllowed(number: number): boolean {
    return (
      number >= min && number <= max && (integer ? Number.isSafeInteger(number) : isFinite(number))
    );
  }

  function explainAllowed(text: string): string {
    let noun = 'number';
    if (integer) noun = 'whole number';
    else if (text.includes(',')) noun = 'number with a decimal point';
    const range = [isFinite(min) && `at least ${min}`, isFinite(max) && `at most ${max}`];
    return `${[`Enter a ${noun}`, ...range].filter(Boolean).join(', ')}.`;
  }

  function input(text: string): void {
    typed = text;
    const number = text.trim() ? Number(text) : undefined;
    const isValid = number === undefined || isAllowed(number);
    error = isValid ? undefined : explainAllowed(text);
    if (isValid) onchange(number);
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
