<script lang="ts">
  import { isJsonObject, type JsonObject } from '../../formats/json';
  import { readYaml, stringifyAs } from '../../formats/yaml';
  import TextArea from '../kit/TextArea.svelte';

  interface Props {
    label?: string;
    /** What is typed and cannot be read is passed on as text, so that it is kept as a draft. */
    value: JsonObject | undefined;
  }

  let { label = 'Variables', value = $bindable() }: Props = $props();
  const HINT = 'One on each line, as name: value';
  let typed = $state<string>();
  const held = $derived(value as JsonObject | string | undefined);
  const shown = $derived(
    typeof held === 'string'
      ? held
      : Object.keys(held ?? {}).length > 0
        ? stringifyAs('YAML', held ?? {}).trimEnd()
        : '',
  );

  function type(text: string): void {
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
  error={typeof held === 'string' ? `This cannot be read. ${HINT}.` : undefined}
  bind:value={() => typed ?? shown, type}
  onblur={() => (typed = undefined)}
/>
