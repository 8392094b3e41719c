// The GenAI conventions of OpenTelemetry 1.41.1 are still in development, so all their names are kept in this file.

export const DEFAULT_PROVIDER = 'ollama';

export const ATTR = {
  operation: 'gen_ai.operation.name',
  provider: 'gen_ai.provider.name',
  conversation: 'gen_ai.conversation.id',
  agent: 'gen_ai.agent.name',
  workflow: 'gen_ai.workflow.name',
  model: 'gen_ai.request.model',
  responseModel: 'gen_ai.response.model',
  stream: 'gen_ai.request.stream',
  outputType: 'gen_ai.output.type',
  finishReasons: 'gen_ai.response.finish_reasons',
  firstChunk: 'gen_ai.response.time_to_first_chunk',
  inputTokens: 'gen_ai.usage.input_tokens',
  outputTokens: 'gen_ai.usage.output_tokens',
  tokenType: 'gen_ai.token.type',
  tool: 'gen_ai.tool.name',
  toolType: 'gen_ai.tool.type',
  callId: 'gen_ai.tool.call.id',
  inputMessages: 'gen_ai.input.messages',
  outputMessages: 'gen_ai.output.messages',
  toolDefinitions: 'gen_ai.tool.definitions',
  callArguments: 'gen_ai.tool.call.arguments',
  callResult: 'gen_ai.tool.call.result',
  error: 'error.type',
  session: 'session.id',
  address: 'server.address',
  port: 'server.port',
  /** Deprecated, but stored spans and users' dashboards have it. An export adds `peerName` beside it. */
  peer: 'peer.service',
  peerName: 'service.peer.name',
  policy: 'aps.policy_id',
  decision: 'aps.decision',
  point: 'aps.interception_point',
  reason: 'aps.reason',
  observation: 'langfuse.observation.type',
  turnNumber: 'turn.number',
  turnFirstChunk: 'turn.llm_ttfb',
  turnModelTime: 'turn.llm_total',
  turnLatency: 'turn.total_latency',
  turnSpeech: 'turn.user_speech_duration',
  turnRecognition: 'turn.stt_latency',
  turnFirstSound: 'turn.tts_ttfb',
  turnSynthesis: 'turn.tts_total',
  recognition: 'speech.stt.recognition_duration',
  synthesis: 'speech.tts.synthesis_duration',
  voice: 'speech.tts.voice',
  barge: 'paddock.barge_in_latency',
  simulated: 'paddock.simulated',
  ending: 'paddock.ending',
  handoffFrom: 'paddock.handoff.from',
  handoffType: 'paddock.handoff.type',
  handoffReason: 'paddock.handoff.reason',
  chunks: 'paddock.chunks',
  loading: 'paddock.load_duration',
  reading: 'paddock.prompt_duration',
  generating: 'paddock.generation_duration',
  serving: 'paddock.server_duration',
} as const;

/** The attribute for each sampling option, by Ollama's name for the option. */
export const OPTION_ATTRIBUTES = {
  temperature: 'gen_ai.request.temperature',
  top_p: 'gen_ai.request.top_p',
  top_k: 'gen_ai.request.top_k',
  seed: 'gen_ai.request.seed',
  num_predict: 'gen_ai.request.max_tokens',
  stop: 'gen_ai.request.stop_sequences',
  frequency_penalty: 'gen_ai.request.frequency_penalty',
  presence_penalty: 'gen_ai.request.presence_penalty',
};

const exponentialBounds = (first: number, factor: number): number[] =>
  Array.from({ length: 14 }, (_, n) => first * factor ** n);

export const HISTOGRAMS = {
  tokens: ['gen_ai.client.token.usage', '{token}', exponentialBounds(1, 4)],
  duration: ['gen_ai.client.operation.duration', 's', exponentialBounds(0.01, 2)],
  firstChunk: ['gen_ai.client.operation.time_to_first_chunk', 's', exponentialBounds(0.01, 2)],
  perChunk: ['gen_ai.client.operation.time_per_output_chunk', 's', exponentialBounds(0.01, 2)],
  serving: ['gen_ai.server.request.duration', 's', exponentialBounds(0.01, 2)],
  firstToken: [
    'gen_ai.server.time_to_first_token',
    's',
    [0.001, 0.005, 0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10],
  ],
  perToken: [
    'gen_ai.server.time_per_output_token',
    's',
    [0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1, 2.5],
  ],
} satisfies Record<string, [name: string, unit: string, bounds: number[]]>;

/** These gauges are not part of the conventions. Despite its name, `vram` is a model's share of the graphics memory. */
export const GAUGES = {
  loaded: ['gen_ai.server.models.loaded', '{model}'],
  vram: ['gen_ai.server.kv_cache.usage', '%'],
  running: ['gen_ai.server.requests.running', '{request}'],
  waiting: ['gen_ai.server.requests.waiting', '{request}'],
  max: ['gen_ai.server.requests.max', '{request}'],
} satisfies Record<string, [name: string, unit: string]>;
