<script lang="ts">
  import { File as FileIcon, FileCode, Trash2, Upload } from 'lucide';
  import { toSkillFile } from '../../exchange/project/skill-file';
  import { findFileNameError } from '../../tools/folder';
  import {
    findScriptLanguage,
    isUnrunnableScript,
    listSkillWarnings,
    MAX_SKILL_BYTES,
  } from '../../tools/skills/skill';
  import type { SkillFile, Tool } from '../../tools/tool';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import FileButton from '../kit/FileButton.svelte';
  import Row from '../kit/Row.svelte';
  import Section from '../kit/Section.svelte';
  import TextArea from '../kit/TextArea.svelte';
  import TextField from '../kit/TextField.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import { useApp } from '../state/app';

  const { skill, onchange }: { skill: Tool; onchange: (changes: Partial<Tool>) => void } = $props();
  const { notices } = useApp();
  const files = $derived(skill.skillFiles ?? []);
  let newPath = $state('');
  let error = $state<string>();

  /** Adds files, or replaces those with the same paths. */
  function put(...changed: SkillFile[]): void {
    const skillFiles = [
      ...new Map([...files, ...changed].map((file) => [file.name, file])).values(),
    ];
    const size = skillFiles.reduce(
      (sum, file) => sum + ('text' in file ? file.text.length : file.data.length * 0.75),
      0,
    );
    error = findFileNameError(changed.map(({ name }) => name));
    if (size > MAX_SKILL_BYTES) error = `A skill may be ${MAX_SKILL_BYTES / 1e6} MB at most.`;
    if (!error) onchange({ skillFiles });
  }

  function create(): void {
    const name = newPath.trim();
    if (/^SKILL\.md$/i.test(name) || files.some((file) => file.name === name))
      error = 'The skill already has that file.';
    else put({ name, text: '' });
    if (!error) newPath = '';
  }

  async function upload(chosen: File[]): Promise<void> {
    const read = async (file: File): Promise<SkillFile> =>
      toSkillFile(file.name, new Uint8Array(await file.arrayBuffer()));
    put(...(await Promise.all(chosen.map(read))));
  }

  function remove(file: SkillFile): void {
    onchange({ skillFiles: files.filter((other) => other !== file) });
    notices.show({
      text: `Deleted ${file.name}.`,
      action: { label: 'Undo', run: () => put(file) },
    });
  }
</script>

<Section>
  <Warnings warnings={listSkillWarnings(skill)} />
  <TextArea
    label="Instructions"
    hint="A model first sees only the name and the description. It gets these instructions when it calls load_skill."
    mono
    tall
    bind:value={() => skill.source, (source) => onchange({ source })}
  />
</Section>

<Section title="Files">
  {#snippet aside()}<FileButton
      label="Add files to the skill"
      icon={Upload}
      multiple
      onchoose={upload}
    />{/snippet}
  <div>
    {#each files as file, index (file.name)}
      {@const { name } = file}
      <Row
        icon={findScriptLanguage(file) ? FileCode : FileIcon}
        {name}
        joinsAbove={index > 0}
        joinsBelow={index < files.length - 1}
      >
        {#snippet aside()}
          {#if findScriptLanguage(file)}<Badge>runs in the sandbox</Badge>{/if}
          {#if isUnrunnableScript(file)}<Badge tone="warn">cannot run</Badge>{/if}
        {/snippet}
        {#if 'text' in file}
          <div class="text">
            <TextArea
              label="Text of {name}"
              mono
              bind:value={() => file.text, (text) => put({ name, text })}
            />
          </div>
        {/if}
        <Button icon={Trash2} aria-label="Delete {name}" onclick={() => remove(file)}>
          Delete
        </Button>
      </Row>
    {/each}
  </div>
  <TextField
    label="New file"
    placeholder="scripts/count.py"
    mono
    {error}
    bind:value={newPath}
    onsubmit={create}
  />
  {#if newPath.trim()}<div><Button onclick={create}>Create the file</Button></div>{/if}
</Section>

<style>
  .text {
    width: 100%;
  }
</style>
