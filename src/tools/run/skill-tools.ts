/** The built-in tools through which a model uses skills. It is first told only their names and descriptions. */
import { refuse, type CallScope, type Outcome } from '../../agent';
import type { JsonObject } from '../../formats/json';
import type { BuiltInTool, InstalledTool, ToolEnvironment } from '../environment';
import { createHost } from '../host/host';
import { findScriptLanguage, isUnrunnableScript } from '../skills/skill';
import type { SkillFile, Tool } from '../tool';
import { runSource } from './run-source';

const MAX_LISTED_FILES = 50;

const listScripts = ({ skillFiles = [] }: Tool): SkillFile[] =>
  skillFiles.filter(findScriptLanguage);

const listNames = (files: SkillFile[]): string =>
  files
    .slice(0, MAX_LISTED_FILES)
    .map(({ name }) => name)
    .join(', ') + (files.length > MAX_LISTED_FILES ? ', and more' : '');

export function createSkillTools(
  skills: readonly InstalledTool[],
  environment: ToolEnvironment,
): BuiltInTool[] {
  /** A tool is offered only if some skill has something for it to act on. */
  function define(
    { name, description }: Pick<BuiltInTool, 'name' | 'description'>,
    candidates: readonly InstalledTool[],
    { properties = {}, required = [] }: { properties?: JsonObject; required?: string[] },
    run: (skill: InstalledTool, args: JsonObject, scope: CallScope) => Outcome | Promise<Outcome>,
  ): BuiltInTool[] {
    if (candidates.length === 0) return [];
    const skillName = {
      type: 'string',
      description: 'The skill',
      enum: candidates.map(({ tool }) => tool.name),
    };
    const parameters = {
      type: 'object',
      properties: { name: skillName, ...properties },
      required: ['name', ...required],
    };
    async function runOnSkill(args: JsonObject, scope: CallScope): Promise<Outcome> {
      const skill = candidates.find(({ tool }) => tool.name === args.name);
      // Whoever wrote the skill is not the user, so its text is outside content.
      return skill
        ? { ...(await run(skill, args, scope)), outside: true }
        : refuse('error', 'There is no such skill.');
    }
    return [{ name, description, parameters, run: runOnSkill }];
  }

  const catalogue = skills.map(
    ({ tool }) => `- ${tool.name}: ${tool.description.replace(/\s+/g, ' ')}`,
  );
  return [
    ...define(
      {
        name: 'load_skill',
        description: [
          "Get a skill's instructions. Call this first if the task fits one of these skills:",
          ...catalogue,
        ].join('\n'),
      },
      skills,
      {},
      ({ tool }) => ({ ok: true, content: describeSkill(tool) }),
    ),
    ...define(
      { name: 'read_skill_file', description: "Read a file that a skill's instructions mention." },
      skills.filter(({ tool }) => tool.skillFiles?.length),
      {
        properties: { path: { type: 'string', description: "The file's path in the skill" } },
        required: ['path'],
      },
      ({ tool }, { path }) => readFile(tool, path as string),
    ),
    ...define(
      {
        name: 'run_skill_script',
        description: "Run a script that a skill's instructions mention, and get what it prints.",
      },
      skills.filter(({ tool }) => listScripts(tool).length > 0),
      {
        properties: {
          path: { type: 'string', description: "The script's path in the skill" },
          args: {
            type: 'array',
            items: { type: 'string' },
            description: 'Its command-line arguments',
          },
          stdin: { type: 'string', description: 'Its standard input' },
        },
        required: ['path'],
      },
      (skill, args, scope) => runScript(skill, args, environment, scope),
    ),
  ];
}

function describeSkill(skill: Tool): string {
  const { source, skillFiles = [] } = skill;
  const groups: [string, SkillFile[]][] = [
    ['Scripts for run_skill_script', listScripts(skill)],
    ['Scripts that cannot be run here', skillFiles.filter(isUnrunnableScript)],
    [
      'Files for read_skill_file',
      skillFiles.filter(
        (file) => 'text' in file && !findScriptLanguage(file) && !isUnrunnableScript(file),
      ),
    ],
  ];
  const lists = groups.flatMap(([label, files]) =>
    files.length > 0 ? `${label}: ${listNames(files)}` : [],
  );
  return [source.trim(), ...lists].join('\n\n');
}

function findFile({ skillFiles = [] }: Tool, path: string): SkillFile | undefined {
  return skillFiles.find(({ name }) => name === path.replace(/^\.\//, ''));
}

function readFile(skill: Tool, path: string): Outcome {
  const file = findFile(skill, path);
  if (!file)
    return refuse(
      'error',
      `The skill has no such file. It has: ${listNames(skill.skillFiles ?? [])}.`,
    );
  return 'text' in file
    ? { ok: true, content: file.text }
    : refuse('error', `${file.name} is not a text file.`);
}

/** A script runs as a tool does, with the skill's grants, stored values and limits. */
async function runScript(
  installed: InstalledTool,
  args: JsonObject,
  environment: ToolEnvironment,
  scope: CallScope,
): Promise<Outcome> {
  const { tool: skill } = installed;
  const script = findFile(skill, args.path as string);
  if (!script || !findScriptLanguage(script)) {
    const problem = script
      ? `${script.name} cannot be run: only JavaScript and Python scripts can.`
      : 'The skill has no such script.';
    return refuse(
      'load-error',
      `${problem} Its runnable scripts are: ${listNames(listScripts(skill))}.`,
    );
  }
  // The compiler is large, and only scripts need it.
  const { runner, job } = (await import('../skills/script-job')).buildScriptJob(
    skill,
    script,
    args,
  );
  const outcome = await runSource(runner, job, environment, scope, (callEnded) =>
    createHost(installed, environment, scope, callEnded),
  );
  // The line would be one of the runner, and not of the script.
  return outcome.ok ? outcome : { ...outcome, failure: { ...outcome.failure, line: undefined } };
}
