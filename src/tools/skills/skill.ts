/** An Agent Skill is kept in the library as a tool whose language is `skill`, so that it is switched, exported and replayed as tools are. */
import type { SkillFile, Tool } from '../tool';

export const MAX_SKILL_BYTES = 10_000_000;

const VALID_NAME = /^(?=.{1,64}$)[a-z\d]+(-[a-z\d]+)*$/;
const MAX_DESCRIPTION_LENGTH = 1024;
/** About the 5,000 tokens that the specification recommends. */
const LONG_INSTRUCTIONS = 20_000;

export function findScriptLanguage({ name }: SkillFile): 'javascript' | 'python' | undefined {
  if (name.endsWith('.py')) return 'python';
  return /(?<!\.d)\.[cm]?[jt]s$/.test(name) ? 'javascript' : undefined;
}

/** A script in a language that the sandbox lacks. */
export function isUnrunnableScript(file: SkillFile): boolean {
  if (findScriptLanguage(file)) return false;
  const hasInterpreterLine = 'text' in file && file.text.startsWith('#!');
  return (
    hasInterpreterLine || /\.(sh|bash|zsh|fish|ps1|bat|cmd|rb|pl|php|lua|r|exe)$/i.test(file.name)
  );
}

/** Lists what a user should know of a skill, including where it breaks the specification. */
export function listSkillWarnings({
  name,
  description,
  source,
  skillFiles = [],
  skillHeader = {},
}: Tool): string[] {
  const unrunnable = skillFiles.filter(isUnrunnableScript).map((file) => file.name);
  const checks: [boolean, string][] = [
    [
      !VALID_NAME.test(name),
      'Other programs may refuse this name. A skill should be named with lower-case letters, digits and hyphens.',
    ],
    [
      !description.trim(),
      'There is no description, so a model cannot tell when to load the skill.',
    ],
    [
      description.length > MAX_DESCRIPTION_LENGTH,
      'The description is over 1,024 characters, and is sent with every request.',
    ],
    [
      source.length > LONG_INSTRUCTIONS,
      "The instructions are long, and may not fit a small model's context.",
    ],
    [
      'allowed-tools' in skillHeader,
      'allowed-tools grants nothing in Paddock. The skill can use only the tools that are switched on.',
    ],
    [
      unrunnable.length > 0,
      `Only JavaScript and Python scripts can run, so these cannot: ${unrunnable.join(', ')}.`,
    ],
  ];
  return checks.flatMap(([applies, warning]) => (applies ? warning : []));
}
