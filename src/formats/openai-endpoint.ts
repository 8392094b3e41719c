/** The address of one of OpenAI's endpoints. `/v1` is added unless the server's address already has a version in its path. */
export function openAiEndpoint(address: string, path: string): string {
  return `${address}${/\/v\d/.test(new URL(address).pathname) ? '' : '/v1'}/${path}`;
}
