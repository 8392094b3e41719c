<script lang="ts">
  import { History } from 'lucide';
  import { TOOL_NAME, type Tool } from '../../tools/tool';
  import { withDraft, type ToolEntry } from '../../workbench/library/library';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Section from '../kit/Section.svelte';
  import SaveState from '../library/SaveState.svelte';
  import { useApp } from '../state/app';
  import { changeLanguage } from '../state/library/new-tool';

  interface Props {
    entry: ToolEntry;
    onchange: (changes: Partial<Tool>, from?: ToolEntry) => void;
    onversions: () => void;
  }

  const { entry, onchange, onversions }: Props = $props();
  const { library } = useApp();
  const id = $props.id();
  const tool = $derived(entry.definition);
  const typedName = $derived(entry.draft?.name);
  /** The tags as typed, with the commas and spaces that the parsed list drops. */
  let typedTags = $state<string>();

  function findNameError(name: string): string | undefined {
    if (!TOOL_NAME.test(name))
      return 'A name starts with a letter, and has up to 64 letters, digits, _, - and dots.';
    const taken =
      name !== tool.name && library.tools.some(({ definition }) => definition.name === name);
    return taken ? 'Another tool has this name.' : undefined;
  }

  function rename(name: string): void {
    const isInvalid = findNameError(name) !== undefined;
    onchange(isInvalid ? {} : { name }, withDraft(entry, 'name', isInvalid ? name : undefined));
  }

  function setTags(text: string): void {
    typedTags = text;
    const tags = [...new Set(text.split(',').map((tag) => tag.trim()))].filter(Boolean);
    onchange({ tags: tags.length > 0 ? tags : undefined });
  }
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
    {#if tool.language === 'mcp'}
      <Badge>MCP</Badge>
    {:else if tool.language === 'skill'}
      <Badge>Skill</Badge>
      <Button variant="quiet" icon={History} label="Earlier versions" onclick={onversions} />
    {:else}
      <select
        class="quiet small"
        aria-label="Language"
        bind:value={
          () => (tool.language === 'python' ? 'python' : ''),
          (language) => onchange(changeLanguage(tool, language || undefined))
        }
      >
        <option value="">TypeScript</option>
        <option value="python">Python</option>
      </select>
      <Button variant="quiet" icon={History} label="Earlier versions" onclick={onversions} />
    {/if}
    <SaveState {entry} />
  </div>
  {#if typedName !== undefined}
    <p {id} class="bad" role="alert">
      {findNameError(typedName)} The tool is still called {tool.name}.
    </p>
  {/if}
  <textarea
    class="quiet"
    aria-label="Description"
    placeholder="What the tool does, and when the model should use it"
    rows="1"
    readonly={tool.language === 'mcp'}
    bind:value={() => tool.description, (description) => onchange({ description })}></textarea>
  <input
    class="quiet small tags"
    aria-label="Tags"
    placeholder="Tags, with commas between"
    autocomplete="off"
    bind:value={() => typedTags ?? tool.tags?.join(', ') ?? '', setTags}
    onblur={() => (typedTags = undefined)}
  />
</Section>

<style>
  .name {
    margin-left: -6px;
    font-family: var(--mono);
    font-weight: 600;
  }

  select {
    flex: none;
    width: auto;
  }

  textarea,
  .tags {
    max-height: 120px;
    margin: -6px 0 -4px -6px;
  }
</style>
