// Runs the library as WebAssembly. Each request has a worker to itself, so that a slow one holds up no other.

/** Idle workers are kept ready, since starting one takes a noticeable time. */
const SPARE_WORKERS = 3;
/** A cancelled request gets this many milliseconds to end by itself, which saves its worker. */
const GRACE = 30;
/** A worker never gives memory back, so one that has worked for more milliseconds than this is replaced. */
const LONGEST_BEFORE_REPLACING = 1000;

/** @param {string} wasm The library, gzipped and in base 64. @param {string} script @returns {Send} */
export function startWorkers(wasm, script) {
  const library = compile(wasm);
  const scriptAddress = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  /** @type {Worker[]} */
  const idle = [];

  /** @param {WebAssembly.Module} compiled */
  function startWorker(compiled) {
    const worker = new Worker(scriptAddress);
    worker.postMessage(compiled);
    return worker;
  }

  return async (request, signal, onProgress) => {
    const compiled = await library;
    if (signal.aborted) return {};
    const worker = idle.shift() ?? startWorker(compiled);
    const started = performance.now();
    const reply = await replyFrom(worker, request, signal, onProgress);
    const isFit = reply && !reply.error?.isFatal && performance.now() - started < LONGEST_BEFORE_REPLACING;
    if (isFit && idle.length < 2 * SPARE_WORKERS) idle.unshift(worker);
    else worker.terminate();
    while (idle.length < SPARE_WORKERS) idle.push(startWorker(compiled));
    return reply ?? {};
  };
}

/** @param {string} wasm */
async function compile(wasm) {
  const gzipped = Uint8Array.from(atob(wasm), (character) => character.charCodeAt(0));
  const stream = new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

/**
 * Gives `null` if the request was cancelled and the worker is still busy with it.
 * @param {Worker} worker @param {string} request @param {AbortSignal} signal @param {(line: string) => void} onProgress
 * @returns {Promise<Reply | null>}
 */
function replyFrom(worker, request, signal, onProgress) {
  return new Promise((resolve) => {
    worker.onmessage = ({ data }) => {
      /** @type {Reply} */
      const reply = JSON.parse(data);
      if (reply.progress === undefined) resolve(reply);
      else if (!signal.aborted) onProgress(reply.progress);
    };
    worker.onerror = () =>
      resolve({ error: { message: "this browser could not run the library", isFatal: true } });
    signal.addEventListener("abort", () => setTimeout(resolve, GRACE, null));
    worker.postMessage(request);
  });
}
