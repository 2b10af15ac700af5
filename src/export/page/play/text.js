// The shape's RON text beside its drawing, with any mistake pointed at.

import { type } from "play/shape.js";
import { on, sentence, state } from "play/store.js";
import { element, make } from "shared/dom.js";

const area = /** @type {HTMLTextAreaElement} */ (element("text"));
/** A copy of the text that lies behind it, unseen but for the mark on a mistake. */
const backdrop = element("backdrop");

/** Where a mistake is in the text, as an index. Its column counts characters. @param {Failure} mistake */
function indexOf({ line = 1, column = 1 }) {
  const lines = state.text.split("\n");
  const before = [...lines.slice(0, line - 1), [...(lines[line - 1] ?? "")].slice(0, column - 1).join("")];
  return before.join("\n").length;
}

function showMistake() {
  const { mistake, text } = state;
  document.body.classList.toggle("has-mistake", mistake !== null);
  area.ariaInvalid = String(mistake !== null);
  backdrop.replaceChildren();
  element("mistake").replaceChildren();
  const warnings = mistake ? [] : state.shape.warnings;
  element("warnings").replaceChildren(...warnings.map((warning) => make("li", {}, sentence(warning))));
  if (!mistake) return;
  if (mistake.line === undefined) return element("mistake").append(sentence(mistake.message));

  const start = indexOf(mistake);
  const culprit = text.slice(start).match(/^("[^"\n]*"|\w+|.)/u)?.[0] ?? "";
  const mark = make("mark", {}, culprit || " ");
  backdrop.append(text.slice(0, start), mark, text.slice(start + culprit.length), "\n\n");
  backdrop.scrollTop = area.scrollTop;
  const goThere = () => {
    area.focus();
    area.setSelectionRange(start, start + culprit.length);
    area.scrollTop = mark.offsetTop - area.clientHeight / 2;
  };
  const place = make("button", { onclick: goThere }, `Line ${mistake.line}, column ${mistake.column}`);
  element("mistake").append(place, ` ${sentence(mistake.message)}`);
}

area.oninput = () => type(area.value);
area.onscroll = () => (backdrop.scrollTop = area.scrollTop);
on(["text"], () => {
  if (area.value !== state.text) area.value = state.text;
});
on(["shape"], showMistake);
