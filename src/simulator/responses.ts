export const JSON_TYPE = 'application/json; charset=utf-8';

export function jsonResponse(body: unknown, status = 200, type = JSON_TYPE): Response {
  return new Response(JSON.stringify(body), { status, headers: { 'content-type': type } });
}

export function textResponse(text: string, status: number, type = 'text/plain'): Response {
  return new Response(text, { status, headers: { 'content-type': type } });
}

export function errorResponse(status: number, error: string): Response {
  return jsonResponse({ error }, status);
}
