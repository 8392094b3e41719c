import type { Json, JsonObject } from '../../formats/json';

/** A request to run a tool, as a model or another tool makes it. */
export interface ToolCallRequest {
  name: string;
  arguments: JsonObject;
}

/** A request from a model. The server may give it an id, which need not be unique. */
export interface ModelCallRequest extends ToolCallRequest {
  id?: string;
  /** The name as the model wrote it, if Paddock corrected it to `name`. */
  requestedName?: string;
}

/** A call as it is stored in a reply. */
export interface Call extends ModelCallRequest {
  /** Unique along a branch, whatever ids the server gave. */
  id: string;
}

/** The name of the built-in tool of code mode, whose one argument is a script that calls other tools. */
export const RUN_CODE = 'run_code';

/** The name of the built-in tool that searches or pages through a result that was cut. */
export const READ_RESULT = 'read_result';

/** The names of the built-in tools for a chat's documents and tables. */
export const SEARCH_DOCUMENTS = 'search_documents';
export const READ_DOCUMENT = 'read_document';
export const QUERY_SQL = 'query_sql';

/** An argument that was converted to the type that the tool's schema asks for, such as `"5"` to `5`. */
export interface Conversion {
  /** The argument's keys, joined by dots. */
  path: string;
  from: Json;
  /** Absent if the argument was a `null` for an optional parameter, and was left out. */
  to?: Json;
}
