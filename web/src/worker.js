// A worker that answers the page's requests. `assemble.rs` puts wasm-bindgen's script before this one.
// Its first message is the compiled library, and each later one is a request.

/** @param {string} progress */
function reportProgress(progress) {
  postMessage(JSON.stringify({ progress }));
}
Object.assign(self, { reportProgress });

/** @type {Promise<unknown> | undefined} */
let started;

self.onmessage = async ({ data }) => {
  if (!started) {
    started = wasm_bindgen({ module_or_path: data });
    return;
  }
  try {
    await started;
    postMessage(wasm_bindgen.answer(data));
  } catch (failure) {
    const message = `the work failed in this browser, which may be short of memory (${failure})`;
    postMessage(JSON.stringify({ error: { message, isFatal: true } }));
  }
};
