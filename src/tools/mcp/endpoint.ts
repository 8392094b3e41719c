import type { Transport } from '@modelcontextprotocol/client';

/** How to reach one server: by HTTP, or by starting its program. */
export interface Endpoint {
  /** Makes the transport for one session. */
  open(onLog: (line: string) => void): OpenTransport;
  /** The values that must appear in no log, result or export. */
  listSecrets(): string[];
  /** Explains an error of the transport in a sentence, if this kind of endpoint can. */
  explain(error: unknown): string | undefined;
  /** Only for a server that may use OAuth. */
  signIn?: {
    /** Where the user must go, if the error means that they must sign in. */
    findUrl(error: unknown): string | undefined;
    /** Gives `false` if the query answers no sign-in that this endpoint began, and throws if the sign-in fails. */
    finish(query: URLSearchParams): Promise<boolean>;
  };
}

export interface OpenTransport {
  transport: Transport;
  /** Tells the server that the session is over, before the transport is closed. */
  endSession?: () => Promise<void>;
}
