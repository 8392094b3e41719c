import type {
  OAuthClientInformationContext,
  OAuthClientMetadata,
  OAuthClientProvider,
  OAuthDiscoveryState,
  StoredOAuthClientInformation,
  StoredOAuthTokens,
} from '@modelcontextprotocol/client';
import { newId } from '../../agent';
import type { HttpServer } from './config';

/** What is kept of the sign-in to one server. */
export interface SavedSignIn {
  /** By the authorisation server that issued them, so that no other is ever sent them. */
  clients?: Record<string, StoredOAuthClientInformation>;
  tokens?: StoredOAuthTokens;
}

export interface SignInOptions {
  /** Where the authorisation server sends the user back to. */
  redirectUrl: string;
  saved?: SavedSignIn;
  onSave?: (saved: SavedSignIn) => void;
}

/** A sign-in that waits for the user. */
interface Attempt {
  state: string;
  verifier: string;
  url: string;
}

/**
 * Keeps the credentials for the SDK, which does the discovery, the registration and the token
 * exchange. Nothing is opened by itself: `signInUrl` is shown to the user, who chooses to go there.
 */
export class SignIn implements OAuthClientProvider {
  readonly #server: HttpServer;
  readonly #options: SignInOptions;
  #saved: SavedSignIn;
  #discovery?: OAuthDiscoveryState;
  #nextVerifier = '';
  /** Each refused request starts an attempt, and the user may be completing any one of them. */
  #attempts: Attempt[] = [];
  #returned?: Attempt;

  constructor(server: HttpServer, options: SignInOptions) {
    this.#server = server;
    this.#options = options;
    this.#saved = options.saved ?? {};
  }

  get redirectUrl(): string {
    return this.#options.redirectUrl;
  }

  get clientMetadata(): OAuthClientMetadata {
    return {
      client_name: 'Paddock',
      redirect_uris: [this.redirectUrl],
      grant_types: ['authorization_code', 'refresh_token'],
      response_types: ['code'],
    };
  }

  get signInUrl(): string | undefined {
    return this.#attempts.at(-1)?.url;
  }

  get secretValues(): string[] {
    const { access_token, refresh_token } = this.#saved.tokens ?? {};
    return [access_token ?? [], refresh_token ?? []].flat();
  }

  /** Whether a returning user's `state` belongs to an attempt of this sign-in. Each attempt can return once. */
  acceptReturn(state: string | null): boolean {
    this.#returned = this.#attempts.find((attempt) => attempt.state === state);
    if (this.#returned) this.#attempts = [];
    return !!this.#returned;
  }

  state(): string {
    return newId();
  }

  clientInformation(
    context?: OAuthClientInformationContext,
  ): StoredOAuthClientInformation | undefined {
    const { clientId: client_id, clientSecret: client_secret } = this.#server;
    const { clients = {} } = this.#saved;
    const issuer = context?.issuer ?? '';
    // An id that the user typed belongs to the first authorisation server that it was used with.
    const [firstIssuer] = Object.keys(clients);
    if (!client_id || (firstIssuer ?? issuer) !== issuer)
      return Object.hasOwn(clients, issuer) ? clients[issuer] : undefined;
    if (firstIssuer === undefined) this.saveClientInformation({ client_id, issuer }, context);
    return { client_id, client_secret, issuer };
  }

  saveClientInformation(
    client: StoredOAuthClientInformation,
    context?: OAuthClientInformationContext,
  ): void {
    this.#save({ clients: { ...this.#saved.clients, [context?.issuer ?? '']: client } });
  }

  /** The tokens carry their issuer, and the SDK does not use them with another. */
  tokens(): StoredOAuthTokens | undefined {
    return this.#saved.tokens;
  }

  saveTokens(tokens: StoredOAuthTokens): void {
    this.#save({ tokens });
  }

  saveCodeVerifier(verifier: string): void {
    this.#nextVerifier = verifier;
  }

  codeVerifier(): string {
    return this.#returned?.verifier ?? '';
  }

  redirectToAuthorization(url: URL): void {
    if (!['http:', 'https:'].includes(url.protocol))
      throw new Error('Its sign-in page is not at an http or https address.');
    const state = url.searchParams.get('state') ?? '';
    this.#attempts = [
      ...this.#attempts.slice(-9),
      { state, verifier: this.#nextVerifier, url: url.href },
    ];
  }

  discoveryState(): OAuthDiscoveryState | undefined {
    return this.#discovery;
  }

  saveDiscoveryState(discovery: OAuthDiscoveryState): void {
    this.#discovery = discovery;
  }

  invalidateCredentials(scope: 'all' | 'client' | 'tokens' | 'verifier' | 'discovery'): void {
    const covers = (part: typeof scope): boolean => scope === 'all' || scope === part;
    if (covers('discovery')) this.#discovery = undefined;
    if (covers('client')) this.#save({ clients: undefined });
    if (covers('tokens')) this.#save({ tokens: undefined });
  }

  #save(changes: SavedSignIn): void {
    this.#saved = { ...this.#saved, ...changes };
    this.#options.onSave?.(this.#saved);
  }
}
