/** Reads and writes the folder of an Agent Skill. */
import { fromBase64, toBase64 } from '../../formats/base64';
import { isJsonObject, type JsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import { readYaml, stringifyAs } from '../../formats/yaml';
import { listSkillWarnings, MAX_SKILL_BYTES } from '../../tools/skills/skill';
import { toToolName, type SkillFile, type Tool } from '../../tools/tool';
import type { Archive } from '../files/archive';

const HEADER = /^---[ \t]*\r?\n([\s\S]*?)\r?\n---[ \t]*(?:\r?\n|$)/;

/** `others` are the skill's other files, by their paths inside its folder. */
export function readSkill(
  text: string,
  folderName: string,
  others: Archive,
): Result<{ skill: Tool; notes: string[] }> {
  const [whole, yaml] = HEADER.exec(text) ?? [];
  if (whole === undefined || yaml === undefined)
    return {
      ok: false,
      message: 'A skill must begin with its name and description, between two lines of ---.',
    };
  const notes: string[] = [];
  const header = readHeader(yaml, notes);
  if (!header.ok) return header;
  if ([...others.values()].reduce((sum, { length }) => sum + length, text.length) > MAX_SKILL_BYTES)
    return { ok: false, message: `A skill may be ${MAX_SKILL_BYTES / 1e6} MB at most.` };

  const { name: named, description = '', ...rest } = header.value;
  if (typeof description !== 'string')
    return { ok: false, message: 'The description must be a text.' };
  const given = typeof named === 'string' || typeof named === 'number' ? String(named) : folderName;
  const name = toToolName(given || 'skill');
  if (name !== named) notes.push(`The skill is named ${name} here.`);
  const skill: Tool = {
    name,
    description: description.trim(),
    parameters: { type: 'object' },
    language: 'skill',
    source: text.slice(whole.length).replace(/^\s*\n/, ''),
    ...(others.size > 0 && {
      skillFiles: [...others].map(([path, bytes]) => toSkillFile(path, bytes)),
    }),
    ...(Object.keys(rest).length > 0 && { skillHeader: rest }),
  };
  return { ok: true, value: { skill, notes: [...notes, ...listSkillWarnings(skill)] } };
}

/** Many real skills have a bare `: ` or ` #` in their description, which YAML would refuse or cut off. */
function readHeader(yaml: string, notes: string[]): Result<JsonObject> {
  const quoted = yaml.replace(
    /^(description:[ \t]+)(?![\s"'|>])(.*(?:\r?\n[ \t]+\S.*)*)/m,
    (whole, key: string, value: string) =>
      /:(\s|$)|\s#/.test(value) ? key + JSON.stringify(value.replace(/\s+/g, ' ').trim()) : whole,
  );
  if (quoted !== yaml)
    notes.push(
      'Its description is not valid as plain YAML, and was read as one text. Other programs may need it in quotes.',
    );
  const read = readYaml(quoted);
  if (!read.ok)
    return { ok: false, message: `The top of the file is not valid YAML: ${read.message}` };
  return isJsonObject(read.value)
    ? { ok: true, value: read.value }
    : { ok: false, message: 'The top of the file has no name and description.' };
}

/** Only UTF-8 is kept as text, so that every file can be written back byte for byte. */
export function toSkillFile(name: string, bytes: Uint8Array): SkillFile {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  return /[\0\uFFFD]/.test(text) ? { name, data: toBase64(bytes) } : { name, text };
}

/** The files of a skill, by their paths inside its folder. */
export function writeSkill({
  name,
  description,
  source,
  skillHeader,
  skillFiles = [],
}: Tool): [string, string | Uint8Array][] {
  return [
    [
      'SKILL.md',
      `---\n${stringifyAs('YAML', { name, description, ...skillHeader })}---\n\n${source}`,
    ],
    ...skillFiles.map((file): [string, string | Uint8Array] => [
      file.name,
      'text' in file ? file.text : fromBase64(file.data),
    ]),
  ];
}
