/** The address of one of OpenAI's endpoints. A server with a version in its path is taken as it is, and any other gets `/v1`. */
export function openAiEndpoint(address: string, path: string): string {
  return `${address}${/\/v\d/.test(new URL(address).pathname) ? '' : '/v1'}/${path}`;
}
