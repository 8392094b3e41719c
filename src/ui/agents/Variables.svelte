<script lang="ts">
  import { isJsonObject, type JsonObject } from '../../formats/json';
  import { readYaml, stringifyAs } from '../../formats/yaml';
  import TextArea from '../kit/TextArea.svelte';

  interface Props {
    label?: string;
    /** Text that cannot be parsed is passed on as a string, so that it is kept as a draft. */
    value: JsonObject | undefined;
  }

  let { label = 'Variables', value = $bindable() }: Props = $props();
  const HINT = 'One on each line, as name: value';
  let typed = $state<string>();
  const current = $derived(value as JsonObject | string | undefined);
  const shown = $derived.by(() => {
    if (typeof current === 'string') return current;
    return current && Object.keys(current).length > 0 ? stringifyAs('YAML', current).trimEnd() : '';
  });

  function setText(text: string): void {
    typed = text;
    const read = readYaml(text);
    const isRead = read.ok && (read.value === null || isJsonObject(read.value));
    value = (isRead ? (read.value ?? undefined) : text) as JsonObject | undefined;
  }
</script>

<TextArea
  {label}
  mono
  hint="{HINT}."
  error={typeof current === 'string' ? `The variables cannot be read. ${HINT}.` : undefined}
  bind:value={() => typed ?? shown, setText}
  onblur={() => (typed = undefined)}
/>
