// Puts questions to the library, which runs either in `sowing play` or in workers. The page itself knows no rule of the game.

import { sendToServer } from "play/server-engine.js";
import { startWorkers } from "play/worker-engine.js";
import { pageData } from "shared/dom.js";

/** @type {PageData} */
const { engine, families } = pageData();
export const isServed = engine.kind === "server";
export { families };
const send = engine.kind === "server" ? sendToServer : startWorkers(engine.wasm, engine.script);

/** The library's reason for giving no answer. */
export class Refusal extends Error {
  /** @param {Failure} failure */
  constructor(failure) {
    super(failure.message);
    this.failure = failure;
  }
}

/** The failure behind anything that was thrown. @param {unknown} thrown @returns {Failure} */
export const failureOf = (thrown) =>
  thrown instanceof Refusal ? thrown.failure : { message: String(thrown) };

/** @param {Reply} reply */
export function answerOf(reply) {
  if (reply.error) throw new Refusal(reply.error);
  return reply.answer;
}

/**
 * Throws a `Refusal` if the library does, and never gives an answer once `signal` has been aborted.
 * @template {keyof Answers} Question
 * @param {Question} question @param {Details} details
 * @param {AbortSignal} signal @param {(line: string) => void} onProgress
 */
export async function ask(question, details, signal = new AbortController().signal, onProgress = () => {}) {
  signal.throwIfAborted();
  const reply = await send(JSON.stringify({ ask: question, ...details }), signal, onProgress);
  signal.throwIfAborted();
  return /** @type {Answers[Question]} */ (answerOf(reply));
}
