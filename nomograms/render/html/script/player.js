// The steps of a working: their sentences, and going forwards and back among them.

import { say } from "./page.js";
import { setText } from "./panel.js";
import { clamped } from "./plane.js";

const PAUSE_MS = 1200; // of each step while playing, and more for each letter of its sentence
const LETTER_MS = 35;

const byId = (id) => document.getElementById(id);

export class Player {
  #wanted = 0; // Infinity for the last step, however many there may be
  #sentences = [];
  #timer = 0;

  /** `onStep` is called when the user has gone to another step. */
  constructor(onStep) {
    this.onStep = onStep;
    byId("back").addEventListener("click", () => this.goTo(this.step - 1));
    byId("forward").addEventListener("click", () => this.goTo(this.step + 1));
    byId("play").addEventListener("click", () => (this.#timer ? this.#stop() : this.#playFrom(this.#nextToPlay)));
    byId("sentences").addEventListener("click", ({ target, currentTarget }) => {
      const index = [...currentTarget.children].indexOf(target.closest("li"));
      if (index >= 0) this.goTo(index);
    });
  }

  get step() {
    return Math.min(this.#wanted, this.#last);
  }

  get #last() {
    return this.#sentences.length - 1;
  }

  get #nextToPlay() {
    return this.step < this.#last ? this.step + 1 : 0;
  }

  /** Show a working's sentences. A new procedure starts at the step with which it opens. */
  tell(working, isNewProcedure) {
    this.#stop();
    if (isNewProcedure) this.#wanted = working.procedure.opens_at_start ? 0 : Infinity;
    this.#sentences = working.moves.map((move) => working.scope.value(move.sentence));
    this.#show();
  }

  goTo(step) {
    this.#stop();
    this.#turnTo(step);
  }

  #turnTo(step) {
    this.#wanted = step >= this.#last ? Infinity : clamped(step, 0, this.#last);
    this.#show();
    byId("sentences").children[this.step]?.scrollIntoView({ block: "nearest" });
    this.onStep();
  }

  #playFrom(step) {
    this.#turnTo(step);
    if (step >= this.#last) return this.#stop();
    this.#timer = setTimeout(() => this.#playFrom(step + 1), PAUSE_MS + LETTER_MS * this.#sentences[step].length);
    setText(byId("play"), say("pause"));
  }

  #stop() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    setText(byId("play"), say("play"));
  }

  #show() {
    const list = byId("sentences");
    while (list.children.length > this.#sentences.length) list.lastElementChild.remove();
    this.#sentences.forEach((sentence, index) => {
      const item = list.children[index] ?? list.appendChild(document.createElement("li"));
      item.value = index + 1;
      setText(item, sentence);
      item.ariaCurrent = index === this.step ? "step" : null;
    });
    setText(byId("count"), say("count", { step: this.step + 1, steps: this.#last + 1 }));
    setText(byId("spoken"), this.#sentences[this.step] ?? "");
    byId("back").ariaDisabled = this.step <= 0;
    byId("forward").ariaDisabled = this.step >= this.#last;
    byId("steps").classList.toggle("single", this.#last < 1);
  }
}
