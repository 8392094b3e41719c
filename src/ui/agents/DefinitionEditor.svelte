<script lang="ts" generics="T extends Agent | Scenario">
  import { MessageSquare, Plug } from 'lucide';
  import type { Snippet } from 'svelte';
  import type { Json } from '../../formats/json';
  import type { Result } from '../../formats/result';
  import { readYamlAs, stringifyAs } from '../../formats/yaml';
  import type { Agent, Scenario } from '../../scenarios/scenario';
  import type { Entry } from '../../workbench/library/library';
  import Button from '../kit/Button.svelte';
  import CodeEditor from '../kit/CodeEditor.svelte';
  import Notice from '../kit/Notice.svelte';
  import Section from '../kit/Section.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import EditorColumns from '../library/EditorColumns.svelte';
  import { EntryEditor } from '../library/entry-editor.svelte';
  import SaveState from '../library/SaveState.svelte';
  import { useApp } from '../state/app';
  import type { Form } from './form';
  import UseAgentDialog from './UseAgentDialog.svelte';

  interface Props {
    noun: 'agent' | 'scenario';
    entry: Entry<T>;
    read: (value: Json) => Result<T>;
    form: Snippet<[Form<T>]>;
    /** The preview beside the form. */
    children: Snippet;
  }

  const { noun, entry, read, form, children }: Props = $props();
  const { library, chats } = useApp();
  const kind = $derived(`${noun}s` as const);
  const fallbackNote = $derived(`The last valid ${noun} stays in use.`);
  const VIEWS = ['Form', 'YAML'] as const;
  let isUseOpen = $state(false);

  function check(value: Json): Result<T> {
    const result = read(value);
    if (!result.ok) return result;
    const isTaken = library[kind].some(
      ({ key, enabled, definition }) =>
        enabled && entry.enabled && key !== entry.key && definition.name === result.value.name,
    );
    return isTaken
      ? { ok: false, message: `name is already used by another enabled ${noun}.` }
      : { ok: true, value: { ...keepDocuments(entry.definition), ...result.value } };
  }

  /** An agent's documents are too long for the edited text, so they are kept beside it. */
  function keepDocuments(definition: Agent | Scenario): Pick<Agent, 'attached_documents'> {
    const { attached_documents } = definition as Agent;
    return noun === 'agent' && attached_documents ? { attached_documents } : {};
  }

  const editor = new EntryEditor(
    () => entry,
    (changed) => library.save(kind, changed),
    {
      views: VIEWS,
      write(definition, view) {
        const edited = {
          ...definition,
          ...(noun === 'agent' && { attached_documents: undefined }),
        };
        return view === 'Form' ? JSON.stringify(edited) : stringifyAs(view, edited);
      },
      read: (text, view) =>
        view === 'Form' ? check(JSON.parse(text) as Json) : readYamlAs(text, check),
    },
  );
  const { view, text, error, errorAt, setText } = $derived(editor);
</script>

<Section>
  <div class="line wrap">
    <div class="views">
      <Tabs
        label="Edit as"
        tabs={VIEWS}
        bind:current={() => view, (next) => editor.setView(next)}
      />
    </div>
    <SaveState {entry} />
    <Button icon={Plug} disabled={!entry.enabled} onclick={() => (isUseOpen = true)}>
      Use this {noun}
    </Button>
    <Button
      icon={MessageSquare}
      disabled={!entry.enabled}
      onclick={() => chats.startWith({ [noun]: entry.definition.name })}
    >
      Start a chat
    </Button>
  </div>
</Section>
{#if isUseOpen}
  <UseAgentDialog {noun} name={entry.definition.name} onclose={() => (isUseOpen = false)} />
{/if}
<EditorColumns>
  {#if view === 'Form'}
    {@const value = JSON.parse(text) as T}
    {@render form({
      value,
      errorAt,
      set: (changes) => setText(JSON.stringify({ ...value, ...changes })),
    })}
  {:else}
    <CodeEditor
      label="The {noun} in YAML"
      language="yaml"
      {text}
      mark={error && { line: error.line, message: `${error.message} ${fallbackNote}` }}
      onchange={setText}
    />
  {/if}
  {#snippet aside()}
    {#if error && view === 'Form'}<Section>
        <Notice tone="bad"><p>{error.message} {fallbackNote}</p></Notice>
      </Section>{/if}
    {#if !entry.enabled}<Section>
        <Notice><p>Enable this {noun} in the list to chat with it.</p></Notice>
      </Section>{/if}
    {@render children()}
  {/snippet}
</EditorColumns>

<style>
  .views {
    margin-right: auto;
  }
</style>
