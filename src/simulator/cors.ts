const DEFAULT_ORIGINS = [
  ...['localhost', '127.0.0.1', '0.0.0.0'].flatMap((host) =>
    ['http', 'https'].flatMap((scheme) => [`${scheme}://${host}`, `${scheme}://${host}:*`]),
  ),
  ...['app', 'file', 'tauri', 'vscode-webview', 'vscode-file'].map((scheme) => `${scheme}://*`),
];

/** OpenAI's client libraries send these headers, each with the prefix `X-Stainless-`. */
const STAINLESS_HEADERS =
  'Arch Async Custom-Poll-Interval Helper-Method Lang Os Package-Version Poll-Helper Retry-Count Runtime Runtime-Version Timeout';

const PREFLIGHT_HEADERS = {
  'access-control-allow-headers': [
    'Authorization,Content-Type,User-Agent,Accept,X-Requested-With,Openai-Beta',
    ...STAINLESS_HEADERS.split(' ').map((name) => `X-Stainless-${name}`),
  ].join(),
  'access-control-allow-methods': 'GET,POST,PUT,PATCH,DELETE,HEAD,OPTIONS',
  'access-control-max-age': '43200',
  vary: 'Origin, Access-Control-Request-Method, Access-Control-Request-Headers',
};

const LOCAL_HOST =
  /^(localhost|\[::1?\]|0\.0\.0\.0|(127|10|192\.168|172\.(1[6-9]|2\d|3[01]))(\.\d+)+|.*\.(localhost|local|internal))$/;

function matchesOrigin(pattern: string, origin: string): boolean {
  const [start = '', end] = pattern.split('*');
  return end === undefined ? origin === start : origin.startsWith(start) && origin.endsWith(end);
}

/** Applies Ollama's checks of the host and the origin. `origins` replaces Ollama's default list. */
export async function withCors(
  request: Request,
  origins: readonly string[] | undefined,
  answer: () => Promise<Response>,
): Promise<Response> {
  const origin = request.headers.get('origin');
  const refused =
    !LOCAL_HOST.test(new URL(request.url).hostname) ||
    (origin !== null &&
      !(origins ?? DEFAULT_ORIGINS).some((pattern) => matchesOrigin(pattern, origin)));
  if (refused) return new Response(null, { status: 403 });
  if (origin === null) return answer();

  const response =
    request.method === 'OPTIONS'
      ? new Response(null, { status: 204, headers: PREFLIGHT_HEADERS })
      : await answer();
  response.headers.set('access-control-allow-origin', origin);
  if (!response.headers.has('vary')) response.headers.set('vary', 'Origin');
  return response;
}
