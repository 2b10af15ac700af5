// Reaches the library through `sowing play`.

/** Tells this page's jobs from those of another tab. */
const PAGE_NAME = Math.random().toString(36).slice(2);
let jobs = 0;

/** @param {string} route @returns {Promise<Reply>} */
export async function post(route, body = "") {
  try {
    const response = await fetch(route, { method: "POST", body });
    return await response.json();
  } catch {
    return {
      error: {
        message:
          "the program `sowing play` does not answer. If it has stopped, copy your shape's text, and start it again",
      },
    };
  }
}

/** The server answers soon, with either the reply or the progress so far. @type {Send} */
export async function sendToServer(request, signal, onProgress) {
  const job = `${PAGE_NAME}-${jobs++}`;
  let reply = await post(`ask/${job}`, request);
  while (reply.progress !== undefined) {
    if (signal.aborted) return post(`cancel/${job}`);
    onProgress(reply.progress);
    reply = await post(`wait/${job}`);
  }
  return reply;
}
