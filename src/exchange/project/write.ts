import { zipSync } from 'fflate';
import { stringifyAs } from '../../formats/yaml';
import hostTypes from '../../tools/host/host-api.d.ts?raw';
import { isSkill, toToolName, type Tool } from '../../tools/tool';
import type { Bundle } from '../paddock/bundle';
import { writeSkill } from './skill-file';
import { writeToolFile } from './tool-file';

type ProjectFile = [path: string, content: string | Uint8Array];

/** Writes definitions as a ZIP of the folder that `--with` reads. */
export function writeProject(
  folder: string,
  { tools, policies, agents, scenarios }: Bundle,
): Uint8Array<ArrayBuffer> {
  const toYaml = (path: string, definition: object): ProjectFile => [
    `${path}.yaml`,
    stringifyAs('YAML', definition),
  ];
  const files: ProjectFile[] = [
    ...tools.flatMap(writeTool),
    // Policies apply in order, and a folder is read in the order of its names.
    ...policies.map((policy, index) =>
      toYaml(`policies/${String(index + 1).padStart(3, '0')}-${toToolName(policy.id)}`, policy),
    ),
    ...agents.map((agent) => toYaml(`agents/${toToolName(agent.name)}`, agent)),
    ...scenarios.map((scenario) => toYaml(`scenarios/${toToolName(scenario.name)}`, scenario)),
  ];
  if (tools.some((tool) => !isSkill(tool)))
    files.push(['tools/host.d.ts', `${hostTypes}\ndeclare global {\n  type ToolHost = Host;\n}\n`]);
  const toBytes = (content: ProjectFile[1]): Uint8Array =>
    typeof content === 'string' ? new TextEncoder().encode(content) : content;
  // A path in an imported skill must not lead out of the folder when the ZIP is unpacked.
  const toSafePath = (path: string): string =>
    path
      .split(/[\\/]/)
      .map((part) => (/^\.{0,2}$/.test(part) ? '_' : part))
      .join('/');
  return zipSync(
    Object.fromEntries(
      files.map(([path, content]) => [toSafePath(`${folder}/${path}`), toBytes(content)]),
    ),
  );
}

function writeTool(tool: Tool): ProjectFile[] {
  if (isSkill(tool))
    return writeSkill(tool).map(([path, content]) => [`skills/${tool.name}/${path}`, content]);
  const [name, text] = writeToolFile(tool);
  return [[`tools/${name}`, text]];
}
