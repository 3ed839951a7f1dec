import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname } from 'node:path';

/** Everything that is served, by URL path. A request is never used as a file name. */
export type Resources = ReadonlyMap<string, () => Uint8Array>;

/** The accepted Host headers. Any other host name suggests DNS rebinding. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

const TYPES: Readonly<Record<string, string | undefined>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.txt': 'text/plain; charset=utf-8',
};

export function serve(
  resources: Resources,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  const { method, url = '', headers } = request;
  const path = url.replace(/\?.*/s, '').replace(/^\/$/, '/index.html');
  const answer = (status: number, body: Uint8Array | string) => {
    const ending = typeof body === 'string' ? '.txt' : extname(path);
    response.writeHead(status, {
      'Content-Type': TYPES[ending] ?? 'application/octet-stream',
      'Content-Length': Buffer.byteLength(body),
      Allow: 'GET, HEAD',
      'Cache-Control': 'no-store',
      // No other site may embed the firmware, or put the page in a frame.
      'Cross-Origin-Resource-Policy': 'same-origin',
      'X-Content-Type-Options': 'nosniff',
      'X-Frame-Options': 'DENY',
    });
    response.end(body);
  };

  const read = resources.get(path);
  if (!LOOPBACK_HOST.test(headers.host ?? '')) answer(403, 'Ask for localhost or 127.0.0.1.\n');
  else if (method !== 'GET' && method !== 'HEAD') answer(405, 'This server only serves files.\n');
  else if (read === undefined) answer(404, 'There is no such file.\n');
  else {
    try {
      answer(200, read());
    } catch {
      answer(404, 'The file can no longer be read.\n');
    }
  }
}
