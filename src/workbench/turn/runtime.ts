import type { Ask, CallHooks, Guard, Model, Retrieval, TextAttachment } from '../../agent';
import type { ExchangeListener } from '../../models/server/exchange';
import type { ModelInfo } from '../../models/server/model-info';
import type { AuditRecord } from '../../policy/audit';
import type { Policy } from '../../policy/policy';
import type { PeerServer } from '../../telemetry/attributes';
import type { InstalledTool, ToolEnvironment } from '../../tools/environment';
import type { Library, ToolEntry } from '../library/library';
import type { CallMode } from './model-choice';
import type { PolicyContext } from './policies';
import type { DocumentServices } from './retrieval';

/**
 * Everything that differs between the places where a turn can run. The page, the command, evals
 * and replay each build a `Runtime`, and pass it to `startTurn`.
 */
export interface Runtime extends PolicyContext {
  library: Library;
  /** What tools can reach, apart from the chat's files. */
  environment: Omit<ToolEnvironment, 'files'>;
  documents: DocumentServices;
  /** The documents that each chat in memory gets with its first message. */
  attachments?: TextAttachment[];
  /** Gives the passages for a step in place of a search. */
  recordedRetrieval?: (agent?: string) => Retrieval | undefined;
  /** Gives a tool its grants and its stored values. */
  installTool: (entry: ToolEntry) => InstalledTool;
  /** Finds the model with this name, or the default model. Throws if that model cannot be used. */
  chooseModel: (name?: string) => ModelInfo;
  /** `watch` is given each HTTP exchange with the model's server. */
  connect: (model: ModelInfo, watch?: ExchangeListener) => Promise<Model>;
  /** How the model's calls are obtained. The default is `native`. */
  callModeOf?: (model: ModelInfo) => CallMode;
  /** Is told when a model in the mode `auto` has needed guided calls, so that later turns start with them. */
  rememberGuidance?: (model: ModelInfo) => void;
  /** Where chats in memory remember such models, by name, so that the trials of a run share what one has found. */
  guidedModels?: Set<string>;
  /** The context window that the server gives the model when a chat sets none, if that is known. */
  defaultWindowOf?: (model: ModelInfo) => number | undefined;
  /** Where the model runs, for traces and reports. */
  serverOf?: (model: string) => PeerServer | undefined;
  ask: Ask;
  /** Stores policies' decisions, and never throws. The turn waits for this before it acts on the decisions. */
  audit: (records: AuditRecord[]) => Promise<unknown>;
  /** Builds a step's guard in place of `createChatGuard`. */
  createGuard?: (policies: readonly Policy[], agent?: string) => Guard;
  callHooks?: CallHooks;
}
