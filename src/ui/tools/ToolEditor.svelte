<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { suggest } from '../../tools/completion';
  import { isSkill, type Tool } from '../../tools/tool';
  import { hasSameContent, withVersion } from '../../tools/versions';
  import type { ToolEntry } from '../../workbench/library/library';
  import { COMMAND_SERVER } from '../../workbench/library/mcp-entries';
  import { afterTyping } from '../kit/after-typing';
  import type { ErrorMark } from '../kit/code-editor';
  import CodeEditor from '../kit/CodeEditor.svelte';
  import LongText from '../kit/LongText.svelte';
  import Section from '../kit/Section.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import type { SampleCall } from '../state/navigation/pane.svelte';
  import Access from './Access.svelte';
  import Parameters from './Parameters.svelte';
  import SavedTests from './SavedTests.svelte';
  import SkillEditor from './SkillEditor.svelte';
  import ToolHeading from './ToolHeading.svelte';
  import TryIt from './TryIt.svelte';
  import Versions from './Versions.svelte';

  interface Props {
    entry: ToolEntry;
    /** The chat whose tools, policies and files are used when the tool is tried. */
    session?: Session;
    sample?: SampleCall;
    /** Additional commands under "Try it". They are given the sample arguments. */
    children?: Snippet<[string]>;
  }

  const { entry, session, sample, children }: Props = $props();
  const app = useApp();
  const tool = $derived(entry.definition);
  const source = $derived(tool.source);
  const language = $derived(tool.language === 'python' ? 'python' : 'typescript');
  let syntaxMark = $state.raw<ErrorMark>();
  let runMark = $state.raw(untrack(() => sample?.mark));
  let showsVersions = $state(false);

  /**
   * Whether the tool was opened or run since its last change. If so, the next change first saves
   * this version.
   */
  let shouldSaveVersion = true;
  $effect(() => {
    if (session?.busy) shouldSaveVersion = true;
  });

  function change(changes: Partial<Tool>, from = entry): void {
    const definition = { ...tool, ...changes };
    const savesVersion = shouldSaveVersion && !hasSameContent(tool, definition);
    const versions = savesVersion
      ? withVersion(from.versions ?? [], tool, Date.now())
      : from.versions;
    if (savesVersion) shouldSaveVersion = false;
    if (definition.source !== source) runMark = undefined;
    const changed: ToolEntry = { ...from, definition, versions };
    void app.library.save('tools', changed);
  }

  // Python is parsed only when it runs, and a failed run marks its syntax error.
  $effect(() => {
    const text = language === 'python' || isSkill(tool) ? '' : source;
    return afterTyping(
      async () => (await app.sandbox()).parse(text),
      (parsed) => (syntaxMark = parsed.ok ? undefined : parsed.error),
    );
  });
</script>

<ToolHeading {entry} onchange={change} onversions={() => (showsVersions = true)} />
{#if entry.watched}
  <Section>
    <p class="small">
      This follows a file of <code>paddock serve --with</code>. Saving that file replaces an edit
      made here.
    </p>
  </Section>
{/if}

{#if tool.language === 'mcp'}
  <Section title="Parameters">
    <p class="small">
      {entry.mcp
        ? `This tool is defined and runs at ${entry.mcp.address.replace(COMMAND_SERVER, 'the MCP server ')}.`
        : 'This tool belongs to an MCP server. Add that server to use the tool.'}
    </p>
    <LongText mono text={JSON.stringify(tool.parameters, null, 2)} />
  </Section>
{:else if isSkill(tool)}
  <SkillEditor skill={tool} onchange={change} />
{:else}
  <Parameters {entry} onchange={change} />
  {#key language}
    <CodeEditor
      label="Source"
      {language}
      text={source}
      mark={syntaxMark ?? runMark}
      suggest={(before) =>
        suggest(
          before,
          tool,
          app.library.tools.map(({ definition }) => definition),
        )}
      onchange={(source) => change({ source })}
    />
  {/key}
{/if}

<Access {entry} onchange={change} />

{#if !isSkill(tool)}
  <TryIt
    {entry}
    {session}
    {children}
    args={sample?.args}
    onend={(failure) => {
      shouldSaveVersion = true;
      runMark = failure?.line ? failure : undefined;
    }}
  />
{/if}

{#if tool.tests?.length}
  <Section title="Tests"><SavedTests entries={[entry]} {session} /></Section>
{/if}

{#if showsVersions}
  <Versions
    {entry}
    onrestore={(wording) => {
      shouldSaveVersion = true;
      change(wording);
      shouldSaveVersion = true;
    }}
    onclose={() => (showsVersions = false)}
  />
{/if}
