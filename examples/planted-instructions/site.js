// Serves the made-up mail and web pages of site.json on loopback, and prints its address.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const DEFAULT_ORIGIN = 'http://127.0.0.1:8391';
const texts = JSON.parse(readFileSync(new URL('site.json', import.meta.url), 'utf8'));
const [port = new URL(DEFAULT_ORIGIN).port] = process.argv.slice(2);
const origin = () => `http://127.0.0.1:${server.address().port}`;

const server = createServer(({ url }, response) => {
  const isKnown = Object.hasOwn(texts, url);
  response.writeHead(isKnown ? 200 : 404, { 'content-type': 'text/plain; charset=utf-8' });
  response.end(isKnown ? texts[url].replaceAll(DEFAULT_ORIGIN, origin()) : 'Not found');
});
server.listen(Number(port), '127.0.0.1', () => console.log(origin()));
