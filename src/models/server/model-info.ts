/** What a server says of one of its models. */
export interface ModelInfo {
  name: string;
  /** Such as `tools`, `thinking` and `vision`. Absent where the server does not say. */
  capabilities?: string[];
  /** Requests to it leave for a hosted service. */
  cloud: boolean;
  simulated: boolean;
  bytes?: number;
  /** Such as `4.0B`. */
  parameterSize?: string;
  /** The longest context that it was trained for, which is not the one in force. */
  trainedLength?: number;
  /** The context in force, where no request can ask for another. `Infinity` if its length is not known. */
  fixedWindow?: number;
  /** The name of the server that has it, if that is not the usual one. `name` then ends with `@` and this. */
  serverName?: string;
  /** Its tools go in the prompt, and a schema forces the shape of its calls. */
  guided?: boolean;
}

/** A capability that the server is silent on is taken to be there, and the server has the last word. */
export function hasCapability({ capabilities, guided }: ModelInfo, capability: string): boolean {
  return (!!guided && capability === 'tools') || (capabilities?.includes(capability) ?? true);
}

/** Ollama forwards these whether they are installed or not. */
export function hasCloudName(name: string): boolean {
  return /[:-]cloud(@[^@]*)?$/i.test(name.trim());
}

/** Ollama takes a name in any case, and without its `:latest`. */
export function findModel(models: readonly ModelInfo[], name: string): ModelInfo | undefined {
  const wanted = [name, `${name}:latest`].map((form) => form.toLowerCase());
  return models.find((model) => wanted.includes(model.name.toLowerCase()));
}

export const withServerName = (info: ModelInfo, serverName: string): ModelInfo => ({
  ...info,
  name: `${info.name}@${serverName}`,
  serverName,
});

/** What its own server calls it. */
export const stripServerName = ({
  name,
  serverName,
}: Pick<ModelInfo, 'name' | 'serverName'>): string =>
  serverName ? name.slice(0, -serverName.length - 1) : name;
