<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { TOOL_NAME, type Tool } from '../../tools/tool';
  import type { Chat } from '../../workbench/chat';
  import { withDraft, type Entry } from '../../workbench/library';
  import { useApp } from '../app';
  import type { Sample } from '../chat/pane.svelte';
  import type { Mark } from '../kit/code-editor';
  import CodeEditor from '../kit/CodeEditor.svelte';
  import Section from '../kit/Section.svelte';
  import SaveState from '../library/SaveState.svelte';
  import { afterTyping } from './after-typing';
  import Parameters from './Parameters.svelte';
  import ToolLimits from './ToolLimits.svelte';
  import TryIt from './TryIt.svelte';

  interface Props {
    entry: Entry<Tool>;
    /** The chat whose policies a trial is judged by. Without one, those of the library. */
    chat?: Chat;
    sample?: Sample;
    /** Further commands, under the trial. */
    children?: Snippet;
  }

  const { entry, chat, sample, children }: Props = $props();
  const app = useApp();
  const id = $props.id();
  const tool = $derived(entry.definition);
  const source = $derived(tool.source);
  let syntaxMark = $state.raw<Mark>();
  let runMark = $state.raw(untrack(() => sample?.mark));

  function change(changes: Partial<Tool>, from = entry): void {
    void app.library.save('tools', { ...from, definition: { ...tool, ...changes } });
  }

  function nameFault(name: string): string | undefined {
    if (!TOOL_NAME.test(name))
      return 'A name starts with a letter, and has up to 64 letters, digits, _, - and dots.';
    const taken =
      name !== tool.name && app.library.tools.some(({ definition }) => definition.name === name);
    return taken ? 'Another tool has this name.' : undefined;
  }

  function rename(name: string): void {
    const faulty = nameFault(name) !== undefined;
    change(faulty ? {} : { name }, withDraft(entry, 'name', faulty ? name : undefined));
  }

  const typedName = $derived(entry.draft?.name);

  $effect(() => {
    const text = source;
    return afterTyping(
      async () => (await app.sandbox()).parse(text),
      (parsed) => (syntaxMark = parsed.ok ? undefined : parsed.fault),
    );
  });
</script>

<Section>
  <div class="line">
    <input
      class="name quiet"
      aria-label="Name"
      aria-invalid={typedName !== undefined}
      aria-describedby={id}
      spellcheck="false"
      autocomplete="off"
      autocapitalize="off"
      bind:value={() => typedName ?? tool.name, rename}
    />
    <SaveState {entry} />
  </div>
  {#if typedName !== undefined}<p {id} class="bad" role="alert">
      {nameFault(typedName)} It is still called {tool.name}.
    </p>{/if}
  <textarea
    class="quiet"
    aria-label="Description"
    placeholder="What it does, and when the model should use it"
    rows="1"
    bind:value={() => tool.description, (description) => change({ description })}></textarea>
</Section>

<Parameters {entry} onchange={change} />

<CodeEditor
  label="Source"
  language="typescript"
  text={source}
  mark={syntaxMark ?? runMark}
  onchange={(source) => {
    runMark = undefined;
    change({ source });
  }}
/>

<TryIt
  {tool}
  {chat}
  args={sample?.args}
  onfailure={(failure) => (runMark = failure?.line ? failure : undefined)}
>
  {#snippet aside()}<ToolLimits {tool} onchange={(limits) => change({ limits })} />{/snippet}
  {@render children?.()}
</TryIt>

<style>
  .name {
    margin-left: -6px;
    font-family: var(--mono);
    font-weight: 600;
  }

  textarea {
    max-height: 120px;
    margin: -6px 0 -4px -6px;
  }
</style>
