/** A server with OpenAI's audio endpoints. */
export interface AudioEndpoint {
  /** For a recogniser, absent for the model server. */
  address?: string;
  token?: string;
  model?: string;
}

export interface VoiceSettings {
  /** A BCP 47 tag. Absent for the browser's. */
  language?: string;
  recogniser?: AudioEndpoint & { kind?: 'server' | 'browser' };
  /** Without a kind it is the system where that has a local voice for the language, and else Flite. */
  speaker?: AudioEndpoint & { kind?: 'system' | 'flite' | 'server'; voice?: string };
}
