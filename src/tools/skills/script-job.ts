import { transform } from 'sucrase';
import type { JsonObject } from '../../formats/json';
import { errorMessage } from '../../formats/result';
import { findFileNameError } from '../folder';
import type { SkillFile, Tool } from '../tool';
import javascriptRunner from './script-runner.ts?raw';
import pythonRunner from './script_runner.py?raw';
import { findScriptLanguage } from './skill';

export interface ScriptCall {
  args?: string[];
  stdin?: string;
}

/** The tool that runs a skill's script in the sandbox, and the arguments for that tool. */
export function buildScriptJob(
  skill: Tool,
  script: SkillFile,
  { args = [], stdin = '' }: ScriptCall,
): { runner: Tool; job: JsonObject } {
  const { skillFiles: files = [] } = skill;
  const job = { script: script.name, args, stdin, inputs: listInputs(args, files) };
  if (findScriptLanguage(script) === 'python')
    return {
      runner: { ...skill, language: 'python', source: pythonRunner },
      job: { ...job, files },
    };

  const textFiles = files.filter((file) => 'text' in file);
  const scripts = textFiles.filter((file) => findScriptLanguage(file) === 'javascript');
  return {
    runner: { ...skill, language: undefined, source: javascriptRunner },
    job: {
      ...job,
      texts: Object.fromEntries(textFiles.map(({ name, text }) => [name, text])),
      modules: Object.fromEntries(scripts.map(({ name, text }) => [name, toCommonJs(name, text)])),
    },
  };
}

/** The folder is not listed, because a replay has none. An argument is tried as a file if it looks like a file's name. */
function listInputs(args: string[], skillFiles: SkillFile[]): string[] {
  const names = args.map((arg) => arg.replace(/^--?[\w-]+=/, '').replace(/^\.\//, ''));
  return [...new Set(names)].filter(
    (name) =>
      /\.[a-z]\w{0,4}$/i.test(name) &&
      !findFileNameError([name]) &&
      !skillFiles.some((file) => file.name === name),
  );
}

/** A file with a syntax error fails only if it is imported. */
function toCommonJs(name: string, text: string): string {
  const source = text.replace(/^#!.*/, '').replace(/\bimport\.meta\.(dirname|filename)\b/g, '__$1');
  try {
    return transform(source, { transforms: ['typescript', 'imports'], disableESTransforms: true })
      .code;
  } catch (error) {
    return `throw new SyntaxError(${JSON.stringify(`${name}: ${errorMessage(error)}`)});`;
  }
}
