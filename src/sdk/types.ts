/** The types of `import … from 'paddock'`. They are a promise to users, and so refer to nothing inside Paddock. */

export interface LoadOptions {
  /** The model's server. The default is `OLLAMA_HOST`, or Ollama on this machine. */
  host?: string;
  /** The API of that server. The default is `ollama`. */
  api?: 'ollama' | 'openai';
  /** The model for every agent. The default is each agent's own, or the first local model that can use tools. */
  model?: string;
  /** How the model's calls are obtained. The default is `auto`, and `native` for a simulated model. */
  calls?: 'native' | 'text' | 'guided' | 'auto';
  /** Grants for every tool, such as `fetch GET https://a.example`. */
  grants?: string[];
  /** Files of MCP servers to start. */
  mcp?: string[];
  /** Documents, tables, or folders of them, which every chat gets. */
  documents?: string[];
}

/** What `load` has read, with a sandbox and a connection to the model's server. */
export interface Paddock {
  /** The names of the agents and scenarios. */
  readonly agents: string[];
  /** Starts a chat with an agent or a scenario. Without a name, the default agent answers, with every tool. */
  chat(agent?: string): Chat;
  /** Stops the running turns, the sandbox and the MCP servers, which would keep the process alive. */
  close(): Promise<void>;
}

export interface Chat {
  /** Runs one turn. A turn that fails, is denied or is stopped has a result too. A chat runs one turn at a time. */
  send(message: string, options?: TurnOptions): Promise<TurnResult>;
  /** Gives the text of a Paddock file, which the page opens and replays. */
  export(): Promise<string>;
}

export interface TurnOptions {
  /** If this throws, the turn is stopped, and `send` throws the same error. */
  onEvent?: (event: TurnEvent) => void;
  /** Is asked when a policy wants an approval, or a tool a grant. Without it, the answer is no. */
  approve?: (request: ApprovalRequest) => boolean | Promise<boolean>;
  /** Stops the turn. */
  signal?: AbortSignal;
}

/** Later releases may add types. */
export type TurnEvent =
  /** A piece of the reply, which the policies have passed. */
  | { type: 'text' | 'thinking'; text: string }
  /** A call has ended. If it failed or was denied, `error` is the kind of failure. */
  | {
      type: 'call';
      name: string;
      arguments: Record<string, unknown>;
      result: string;
      error?: string;
    }
  | { type: 'handoff'; from: string; to: string };

export interface ApprovalRequest {
  /** The question, in words for a person. */
  title: string;
  arguments: Record<string, unknown>;
  /** The ids of the policies that ask. */
  policies: string[];
  /** The grant that a tool needs, if it needs one. */
  grant?: string;
}

export interface TurnResult {
  /** The text of the last reply. */
  text: string;
  /** Why the turn ended. Later releases may add values. */
  ending: 'answered' | 'stopped' | 'denied' | 'failed' | 'length' | 'empty' | 'incomplete';
  /** What happened, unless the turn was answered. */
  explanation?: string;
  /** The simulator wrote the reply, and no model did. */
  simulated: boolean;
}
