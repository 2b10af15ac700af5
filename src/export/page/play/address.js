// Keeps the shape and the board in the page's address, so that a link shares them and a reload loses nothing.
//
// After the `#` come `shape`, which names a family, or else `ron`, which is the text deflated and in base 64; then `board`
// and `bound`. With a file to save to, `from` is the stamp of the file on which the text is based.

/** A link cannot hold a longer text, however well that deflates. */
const MOST_BYTES = 8_000_000;

/** @typedef {{shape?: string, text?: string, board?: string, bound?: string, from?: string}} Address */

/** @returns {Promise<Address>} */
export async function readAddress() {
  const { ron, shape, board, bound, from } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return { shape, board, bound, from, text: ron === undefined ? undefined : await unpack(ron) };
}

/** Only the latest of several overlapping calls may write. */
let calls = 0;

/** @param {Address} address */
export async function writeAddress({ shape, text, board, bound, from }) {
  const call = ++calls;
  const fields = Object.entries({
    shape,
    ron: text === undefined ? undefined : await pack(text),
    board,
    bound,
    from,
  });
  const encoded = fields.flatMap(([name, value]) => (value ? [`${name}=${encodeURIComponent(value)}`] : []));
  if (call === calls)
    history.replaceState(null, "", `#${encoded.join("&").replaceAll("%2C", ",").replaceAll("%3A", ":")}`);
}

/** @param {string} text */
async function pack(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} packed */
async function unpack(packed) {
  const base64 = packed.replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  let length = 0;
  const cap = new TransformStream({
    transform(chunk, controller) {
      length += chunk.length;
      if (length > MOST_BYTES) throw new RangeError("the link's shape is too long");
      controller.enqueue(chunk);
    },
  });
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(cap),
  ).text();
}
