// Any web page can make a browser send a request to a loopback port, with a body of the page's choice.
// These functions recognise such a connection by its first bytes, so that our TCP servers can drop
// it.

/** An HTTP method and its space. */
const REQUEST_START = /^[A-Z]{3,16} /;
const TLS_HANDSHAKE = 0x16;

/**
 * Whether a connection's first bytes are HTTP or TLS. Undefined if more bytes are needed to decide.
 */
export function isWebRequest(start: Buffer): boolean | undefined {
  const text = start.toString('latin1', 0, 32);
  if (start[0] === TLS_HANDSHAKE || REQUEST_START.test(text)) return true;
  return /^[A-Z]{0,16}$/.test(text) ? undefined : false;
}

/**
 * Whether these are the headers of a request from a page's script or form. A browser sends the
 * headers in one piece.
 */
export function isFromWebPage(start: Buffer): boolean {
  const [head] = start.toString('latin1').split('\r\n\r\n', 1);
  return isWebRequest(start) === true && /\r\nOrigin: /i.test(head);
}
