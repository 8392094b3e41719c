import { listen } from '../../src/simulator/listen';

/** A web server on an origin of its own, which keeps every request but a preflight. */
export class Site {
  requests = [];
  /** Preflights too. */
  hits = 0;
  cors = true;
  answer = () => new Response('hello');

  async start() {
    const server = await listen(async (request) => {
      this.hits++;
      const { url, method, headers } = request;
      const isPreflight = method === 'OPTIONS';
      if (!isPreflight)
        this.requests.push({
          method,
          path: new URL(url).pathname,
          headers: Object.fromEntries(headers),
          body: await request.clone().text(),
        });
      const response = isPreflight
        ? new Response(null, { status: 204 })
        : await this.answer(request);
      const allowed = {
        'Access-Control-Allow-Origin': '*',
        'Access-Control-Allow-Methods': '*',
        'Access-Control-Allow-Headers': '*, Authorization',
        'Access-Control-Expose-Headers': '*',
      };
      return new Response(response.body, {
        status: response.status,
        headers: { ...Object.fromEntries(response.headers), ...(this.cors && allowed) },
      });
    });
    return Object.assign(this, server);
  }
}
