/** What a server reports about one of its models. */
export interface ModelInfo {
  name: string;
  /** For example `tools`, `thinking` and `vision`. Absent if the server does not report them. */
  capabilities?: string[];
  /** Whether the server forwards this model's requests to a hosted service. */
  cloud: boolean;
  simulated: boolean;
  bytes?: number;
  /** For example `4.0B`. */
  parameterSize?: string;
  /** The longest context that the model was trained for. The context in use may be shorter. */
  trainedLength?: number;
  /**
   * The context length, on a server where a request cannot change it. `Infinity` means that the
   * length is unknown.
   */
  fixedWindow?: number;
  /** Set for a model that is not on the default server. `name` then has the form `model@server`. */
  serverName?: string;
  /**
   * Whether the model makes guided calls: tools are described in the prompt, and a schema
   * constrains the reply.
   */
  guided?: boolean;
}

/**
 * If the server reports no capabilities, every one is assumed. The server can still refuse the
 * request.
 */
export function hasCapability({ capabilities, guided }: ModelInfo, capability: string): boolean {
  return (!!guided && capability === 'tools') || (capabilities?.includes(capability) ?? true);
}

/** Whether the server reports fewer than three billion parameters for a real model. */
export function isSmallModel({ parameterSize = '', simulated }: ModelInfo): boolean {
  return !simulated && /^([\d.]+M|[0-2](\.\d+)?B)$/.test(parameterSize);
}

/** Ollama forwards a model with such a name to its cloud, whether or not the model is installed. */
export function hasCloudName(name: string): boolean {
  return /[:-]cloud(@[^@]*)?$/i.test(name.trim());
}

/** Finds a model as Ollama does: case is ignored, and `:latest` may be left out. */
export function findModel(models: readonly ModelInfo[], name: string): ModelInfo | undefined {
  const spellings = [name, `${name}:latest`].map((spelling) => spelling.toLowerCase());
  return models.find((model) => spellings.includes(model.name.toLowerCase()));
}

/** Names a model `model@server`, because two servers may have models of the same name. */
export const withServerName = (info: ModelInfo, serverName: string): ModelInfo => ({
  ...info,
  name: `${info.name}@${serverName}`,
  serverName,
});

/** Gives the name by which the model's own server knows it. */
export const stripServerName = ({
  name,
  serverName,
}: Pick<ModelInfo, 'name' | 'serverName'>): string =>
  serverName ? name.slice(0, -serverName.length - 1) : name;
