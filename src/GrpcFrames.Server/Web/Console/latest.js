import { say } from "./dom.js";

/** Work of which only the newest may be shown. An answer to earlier inputs is dropped, however late it comes. */
export class Latest {
  #running = new AbortController();
  #message;
  #clear;

  /**
   * @param {HTMLElement} message Says that work is under way, or why it failed.
   * @param {() => void} clear Takes the last answer off the page.
   */
  constructor(message, clear) {
    this.#message = message;
    this.#clear = clear;
  }

  /** Call it as soon as an input changes. */
  discard() {
    this.#running.abort();
    this.#clear();
    say(this.#message, "");
  }

  /**
   * @template Answer
   * @param {(signal: AbortSignal) => Promise<Answer>} ask Must not change the page.
   * @param {(answer: Answer) => void} show
   */
  async run(ask, show) {
    this.discard();
    this.#running = new AbortController();
    const { signal } = this.#running;
    say(this.#message, "Working…");
    try {
      const answer = await ask(signal);
      if (!signal.aborted) {
        say(this.#message, "");
        show(answer);
      }
    } catch (failure) {
      if (!signal.aborted) {
        this.#clear();
        say(this.#message, failure);
      }
    }
  }
}
