/** What the rest of Paddock knows of an MCP server, whether this process talks to it or `paddock serve` does. */
import type { Failure, FormRequest, Progress } from '../../agent';
import type { JsonObject } from '../../formats/json';
import type { Tool } from '../tool';

/** No method throws. Each connects first, if the server is not connected. */
export interface McpSession {
  /** Reads the server's lists again. */
  refresh(): Promise<McpResult<McpOffer>>;
  listTools(): Promise<McpResult<McpTool[]>>;
  /** Gives MCP's result, with `content`. */
  callTool(call: McpCall, hooks: McpCallHooks): Promise<McpResult<JsonObject>>;
  /** Gives the content parts of the prompt's messages. */
  getPrompt(name: string, args: Record<string, string>): Promise<McpResult<JsonObject[]>>;
  /** Gives the resource's contents, each as a content part. */
  readResource(uri: string): Promise<McpResult<JsonObject[]>>;
  /** Completes a sign-in, given the query with which the authorisation server sent the user back. */
  finishSignIn(query: string): Promise<McpResult<McpOffer>>;
  /** Ends the session, and the server's process if it has one. A later request connects again. */
  close(): Promise<void>;
}

export type McpResult<T> = { ok: true; value: T } | McpFailure;

export interface McpFailure {
  ok: false;
  kind: Failure['kind'];
  message: string;
  /** The message holds the server's own words, and so is outside content. */
  outside?: true;
}

export interface McpCall {
  name: string;
  arguments: JsonObject;
  /** How long the server may stay silent. Progress restarts the time. */
  timeoutMs: number;
}

export interface McpCallHooks {
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
  /** Gives the user's answers, or nothing if the user declines. */
  elicit: (request: FormRequest) => Promise<JsonObject | undefined>;
}

/** A tool of an MCP server: its name on the server, and its definition as Paddock offers it. */
export interface McpTool {
  remoteName: string;
  tool: Tool;
}

export interface McpPrompt {
  name: string;
  description?: string;
  arguments?: { name: string; description?: string; required?: boolean }[];
}

export interface McpResource {
  name: string;
  /** With `isTemplate`, a URI template whose variables the user fills in. */
  uri: string;
  isTemplate?: true;
  description?: string;
}

/** Everything that a server lists. */
export interface McpOffer {
  /** The server's own name and version, and the version of the protocol. */
  identity: string;
  tools: McpTool[];
  prompts: McpPrompt[];
  resources: McpResource[];
}

export type McpStatus =
  | { state: 'closed' | 'connecting' }
  | { state: 'connected'; offer: McpOffer }
  | { state: 'needs-sign-in'; signInUrl: string }
  | { state: 'failed'; message: string };

/** A message to or from a server, or a line of its log. Long texts are cut, and secrets are hidden. */
export interface TrafficEntry {
  at: number;
  kind: 'sent' | 'received' | 'log';
  summary: string;
  text: string;
}

export interface McpListener {
  onStatus?: (status: McpStatus) => void;
  onTraffic?: (entry: TrafficEntry) => void;
}

const MAX_TRAFFIC_ENTRIES = 200;

/** Adds an entry to a server's recent traffic. */
export function withEntry(traffic: readonly TrafficEntry[], entry: TrafficEntry): TrafficEntry[] {
  return [...traffic.slice(1 - MAX_TRAFFIC_ENTRIES), entry];
}

/** The channel on which the tab that comes back from an OAuth sign-in passes its query on. */
export const SIGN_IN_CHANNEL = 'paddock-sign-in';
