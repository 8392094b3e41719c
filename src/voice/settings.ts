/** A server with OpenAI's audio endpoints. */
export interface AudioEndpoint {
  /** A recogniser without an address uses the model server. */
  address?: string;
  token?: string;
  model?: string;
}

export interface VoiceSettings {
  /** A BCP 47 tag. The default is the browser's language. */
  language?: string;
  recogniser?: AudioEndpoint & { kind?: 'server' | 'browser' };
  /**
   * Without a `kind`, the system speaks if it has a local voice for the language, and Flite
   * otherwise.
   */
  speaker?: AudioEndpoint & { kind?: 'system' | 'flite' | 'server'; voice?: string };
}
