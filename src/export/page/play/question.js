// A place on the page that waits for an answer. It shows that work is going on, lets the user cancel it, and shows a failure.

import { ask, failureOf } from "play/engine.js";
import { sentence, state } from "play/store.js";
import { element, make, refill } from "shared/dom.js";

export class Question {
  controller = new AbortController();
  /** Says what the work in hand is doing. */
  progress = make("span");

  /** @param {string} id The element that shows the status. */
  constructor(id) {
    this.status = element(id);
    this.status.tabIndex = -1;
  }

  isWorking() {
    return this.status.ariaBusy === "true";
  }

  /** Drops the work in hand, so that its answers can never be shown. */
  stop() {
    this.controller.abort();
    this.status.ariaBusy = "false";
    refill(this.status, []);
  }

  /**
   * Replaces the work in hand by `work`, whose questions are about the present shape.
   * @param {(ask: Ask, signal: AbortSignal) => Promise<void>} work
   * @param {(failure: Failure) => (Node | string)[] | undefined} explain May word a failure in its own way.
   */
  async run(work, explain = () => undefined) {
    this.stop();
    this.controller = new AbortController();
    const { signal } = this.controller;
    const again = () => make("button", { onclick: () => this.run(work, explain) }, "Try again");
    const cancel = () => {
      this.stop();
      refill(this.status, [make("p", { className: "faint" }, "Cancelled. ", again())]);
    };
    const progress = make("span", { className: "grows" }, "Working…");
    this.progress = progress;
    this.status.ariaBusy = "true";
    this.status.append(
      make("div", { className: "working" }, progress, make("button", { onclick: cancel }, "Cancel")),
    );

    const shape = state.shape.text;
    /** @param {string} line */
    const onProgress = (line) => (progress.textContent = line ? `Working: ${line}` : "Working…");
    try {
      await work((question, details) => ask(question, { shape, ...details }, signal, onProgress), signal);
      if (!signal.aborted) this.stop();
    } catch (thrown) {
      if (signal.aborted) return;
      const failure = failureOf(thrown);
      this.stop();
      this.status.append(
        make("p", { className: "problem" }, ...(explain(failure) ?? [sentence(failure.message)])),
      );
    }
  }
}

/** Waits, unless the signal is aborted meanwhile, in which case it throws. @param {number} milliseconds @param {AbortSignal} signal */
export async function pause(milliseconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal.throwIfAborted();
}
