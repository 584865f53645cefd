// @ts-check
// The box in which a comment is written, with earlier comments offered above it.
import { edit } from "./actions.js";
import { fill, make, part } from "./dom.js";
import { inTurn } from "./server.js";
import { fold, state } from "./state.js";

const MOST_OFFERED = 6;
const box = part("comment", HTMLTextAreaElement);
const list = part("suggestions", HTMLElement);
/** Comments that were begun and not saved, by the student's key. */
const drafts = /** @type {Map<string, string>} */ (new Map());
let owner = "";
/** The offered comment that the arrow keys have reached. */
let reached = /** @type {string | undefined} */ (undefined);

export function startComment() {
  box.focus();
}

export function hasDraft() {
  return box.value !== "" || [...drafts].some(([key, text]) => key !== owner && text);
}

function offered() {
  const words = fold(box.value).split(/\s+/);
  const matches = (state.class?.comments ?? []).filter((comment) => words.every((word) => fold(comment).includes(word)));
  return document.activeElement === box ? matches.slice(0, MOST_OFFERED) : [];
}

export function drawComposer() {
  const key = state.student?.row.key ?? "";
  // What is being typed belongs to the student who is being opened, if `d` and `c` came quickly.
  if (key !== owner && document.activeElement !== box) {
    drafts.set(owner, box.value);
    box.value = drafts.get(key) ?? "";
  }
  owner = key;
  part("comment-label", HTMLElement).textContent = state.place
    ? `Line ${state.place.line} is selected. A comment or an item goes to this line. Esc lets go of it.`
    : "A comment or an item goes to the whole work. Click a line to put it there.";
  const option = (/** @type {string} */ comment) => {
    const onmousedown = (/** @type {Event} */ event) => {
      event.preventDefault();
      box.value = comment;
      drawComposer();
    };
    return make("li", { role: "option", ariaSelected: String(comment === reached), onmousedown }, comment);
  };
  fill(list, offered().map(option));
  list.hidden = !list.firstChild;
}

function save() {
  const text = (reached ?? box.value).trim();
  box.value = "";
  box.blur();
  const giveBack = () => (box.value = [text, box.value].filter(Boolean).join("\n"));
  if (text) inTurn(() => edit({ kind: "comment", text }, "a comment", state.place), giveBack);
}

box.addEventListener("keydown", (event) => {
  if (event.isComposing) return;
  const choices = offered();
  const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.key === "Enter" && !event.shiftKey) save();
  else if (event.key === "Escape") box.blur();
  else if (direction && choices.length) {
    const withNone = [undefined, ...choices];
    reached = withNone.at((withNone.indexOf(reached) + direction) % withNone.length);
    drawComposer();
  } else return;
  event.preventDefault();
});
for (const name of ["input", "focus", "blur"]) {
  box.addEventListener(name, () => {
    reached = undefined;
    drawComposer();
  });
}
part("composer", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  save();
});
