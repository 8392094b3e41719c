import './zod-without-eval';
import {
  SdkHttpError,
  StreamableHTTPClientTransport,
  UnauthorizedError,
} from '@modelcontextprotocol/client';
import { errorMessage } from '../../formats/result';
import { listSecretValues, OLD_TRANSPORT, type HttpServer } from './config';
import type { Endpoint } from './endpoint';
import { SignIn, type SignInOptions } from './oauth';

/** A server that does not answer must not keep Paddock from ending. */
const END_SESSION_MS = 2000;

/** Without `signInOptions`, or with a token of the user's, a 401 is an error and does not lead to OAuth. */
export function createHttpEndpoint(server: HttpServer, signInOptions?: SignInOptions): Endpoint {
  const { address, token } = server;
  const headers = { ...server.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  const hasToken = Object.keys(headers).some((name) => name.toLowerCase() === 'authorization');
  const signIn = signInOptions && !hasToken ? new SignIn(server, signInOptions) : undefined;
  const { origin, pathname } = new URL(address);
  let wasRefused = false;

  /** The SDK would also send the user's headers to the authorisation server, so they are added here. */
  async function fetchWithHeaders(url: string | URL, init?: RequestInit): Promise<Response> {
    const isServer = new URL(url).origin === origin && new URL(url).pathname === pathname;
    const merged = new Headers(isServer ? headers : {});
    new Headers(init?.headers).forEach((value, name) => merged.set(name, value));
    // The request that ends a session must outlive a page that is being closed.
    const keepalive = init?.method === 'DELETE';
    const response = await fetch(url, { ...init, headers: merged, credentials: 'omit', keepalive });
    if (isServer) wasRefused = response.status === 401;
    return response;
  }

  let latest: StreamableHTTPClientTransport | undefined;
  return {
    open() {
      const options = { authProvider: signIn, fetch: fetchWithHeaders };
      const transport = (latest = new StreamableHTTPClientTransport(new URL(address), options));
      const timeOut = (): Promise<void> =>
        new Promise((resolve) =>
          AbortSignal.timeout(END_SESSION_MS).addEventListener('abort', () => resolve()),
        );
      return {
        transport,
        endSession: () => Promise.race([transport.terminateSession(), timeOut()]),
      };
    },
    listSecrets: () => [...listSecretValues(server), ...(signIn?.secretValues ?? [])],
    explain(error) {
      if (wasRefused) {
        if (hasToken) return 'It answered 401. Check the token.';
        return signIn
          ? `It answered 401, and no sign-in could be started. Check the token, or give a client id. ${errorMessage(error)}`
          : 'It answered 401. Give it a token in "headers", or sign in to it in the page of paddock serve.';
      }
      if (error instanceof SdkHttpError) return explainStatus(error, pathname);
      // A failure goes to the model and into exports, and an address may hold a key.
      return isNetworkError(error)
        ? describeUnreachable()
        : errorMessage(error).replaceAll(address, 'its address');
    },
    signIn: signIn && {
      findUrl: (error) =>
        hasCause(error, (cause) => cause instanceof UnauthorizedError)
          ? signIn.signInUrl
          : undefined,
      async finish(query) {
        if (!signIn.acceptReturn(query.get('state'))) return false;
        await latest?.finishAuth(query);
        return true;
      },
    },
  };
}

function explainStatus({ status, message }: SdkHttpError, pathname: string): string {
  if ([404, 405].includes(status) && /\/sse\/?$/.test(pathname))
    return `It probably ${OLD_TRANSPORT}`;
  return `It answered ${status}. ${status === 404 ? 'Check the path, which is often /mcp.' : message}`;
}

function hasCause(error: unknown, test: (cause: unknown) => boolean): boolean {
  return test(error) || (error instanceof Error && !!error.cause && hasCause(error.cause, test));
}

/** `fetch` rejects with a `TypeError` if, and only if, it got no response. */
const isNetworkError = (error: unknown): boolean =>
  hasCause(error, (cause) => cause instanceof TypeError);

const describeUnreachable = (): string =>
  'document' in globalThis
    ? "It is down, or does not allow this page's origin and the Mcp headers (CORS). paddock serve --mcp reaches a server without CORS."
    : 'It is down, or its address is wrong.';
