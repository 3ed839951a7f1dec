// Any web page can make a browser send a request to a loopback port, with a body of the page's choice.
// These tell such a connection by its first bytes, so that our raw TCP servers can drop it.

/** An HTTP method and its space. */
const REQUEST_START = /^[A-Z]{3,16} /;
const TLS_HANDSHAKE = 0x16;

/** Whether a connection that begins so is HTTP or TLS. Undefined until enough has come to tell. */
export function isWebRequest(start: Buffer): boolean | undefined {
  const text = start.toString('latin1', 0, 32);
  if (start[0] === TLS_HANDSHAKE || REQUEST_START.test(text)) return true;
  return /^[A-Z]{0,16}$/.test(text) ? undefined : false;
}

/** Whether this is the head of a request that a page's script or form made. A browser sends it whole. */
export function isFromWebPage(start: Buffer): boolean {
  const [head] = start.toString('latin1').split('\r\n\r\n', 1);
  return isWebRequest(start) === true && /\r\nOrigin: /i.test(head);
}
