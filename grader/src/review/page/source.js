// @ts-check
// The middle pane: the student's files with notes at their lines, diffs, and answers to choose from.
/** @import {Student} from "./types.js" */
import { edit } from "./actions.js";
import { fill, make, part, tag } from "./dom.js";
import { highlight, highlightDiff } from "./highlight.js";
import { openTab, toggleLine } from "./moves.js";
import { findingNote, markNote, onThisStudent } from "./notes.js";
import { changed, state } from "./state.js";

const source = part("source", HTMLElement);
/** What the pane holds, so that it is drawn and scrolled only when that changes. */
let drawn = { identity: "", lines: /** @type {HTMLElement[]} */ ([]), selected: 0 };

/** @typedef {{name: string, content: unknown, draw: () => HTMLElement[], choice?: number}} Tab */

/** @returns {Tab[]} */
export function tabs() {
  const { files = [], diffs = [], choices = [], other_files = [] } = state.student ?? {};
  return [
    ...files.map(({ name, text }) => ({ name, content: text, draw: () => markable(text) })),
    ...diffs.map(({ name, text }) => ({ name, content: text, draw: () => highlightDiff(text) })),
    ...choices.map((choice, index) => ({
      name: `Answer ${index + 1}${choice.chosen ? " (chosen)" : ""}`,
      content: choice,
      draw: () => answer(choice),
      choice: index,
    })),
    ...other_files.flatMap(({ name, text }) =>
      text === null ? [] : { name, content: text, draw: () => [make("p", { className: "verbatim" }, text)] },
    ),
  ];
}

/** @param {string} text */
function markable(text) {
  const lines = highlight(text);
  for (const line of lines) line.dataset.line = line.dataset.number;
  return lines;
}

/** Chooses the answer in the open tab, if it holds one. */
export function chooseAnswer() {
  const choice = tabs()[state.tab]?.choice;
  if (choice !== undefined) return edit({ kind: "choose", choice }, `chose answer ${choice + 1}, which is now being graded`);
}

/** @param {Student["choices"][number]} choice */
function answer({ chosen, files }) {
  const onclick = onThisStudent(chooseAnswer);
  return [
    make("p", {}, make("button", { className: "primary", disabled: chosen, onclick }, "Grade this answer ", make("kbd", {}, "x"))),
    ...files.flatMap(({ name, text }) => [make("p", { className: "quiet" }, name), ...highlight(text)]),
  ];
}

/** @param {Student} student */
function drawNotes({ findings, marks }) {
  for (const note of source.querySelectorAll(".note")) note.remove();
  const here = (/** @type {{place: {file: number} | null}} */ { place }) => place?.file === state.tab;
  const notes = [
    ...findings.filter(here).map((one) => ({ place: one.place, note: findingNote(one, "below its line") })),
    ...marks.filter(here).map((one) => ({ place: one.place, note: markNote(one, "below its line") })),
  ];
  for (const { place, note } of notes.reverse()) drawn.lines[(place?.line ?? 0) - 1]?.after(note);
}

export function drawSource() {
  const { student, place } = state;
  const all = tabs();
  if (state.tab >= all.length) state.tab = 0;
  const row = student?.row;
  fill(part("who", HTMLElement), [
    make("bdi", {}, row?.label),
    " ",
    make("bdi", { className: "quiet" }, row?.name),
    ...(row?.tags ?? []).flatMap((text) => [" ", tag(text)]),
  ]);
  const button = (/** @type {Tab} */ { name }, /** @type {number} */ index) => {
    const onclick = () => {
      openTab(index);
      changed();
    };
    return make("button", { id: `tab-${index}`, ariaPressed: String(index === state.tab), onclick }, name);
  };
  fill(part("tabs", HTMLElement), all.map(button));

  const tab = all[state.tab];
  const identity = JSON.stringify([row?.key, state.tab, tab?.content]);
  if (identity !== drawn.identity) {
    const nothing = student ? "This student has no code to show." : "No student is open.";
    drawn = { identity, lines: tab?.draw() ?? [make("p", { className: "quiet" }, nothing)], selected: 0 };
    fill(source, drawn.lines);
    source.scrollTop = 0;
  }
  if (student) drawNotes(student);
  const selected = place?.line ?? 0;
  if (selected !== drawn.selected) {
    drawn.lines[drawn.selected - 1]?.removeAttribute("aria-current");
    drawn.lines[selected - 1]?.setAttribute("aria-current", "true");
    drawn.lines[selected - 1]?.scrollIntoView({ block: "nearest" });
    drawn.selected = selected;
  }
}

/** @param {1 | -1} direction */
export function scrollSource(direction) {
  source.scrollBy(0, direction * source.clientHeight * 0.85);
}

source.addEventListener("click", ({ target }) => {
  const line = target instanceof Element && target.closest("[data-line]")?.getAttribute("data-line");
  // Dragging over code in order to copy it is not a click on a line.
  if (!line || getSelection()?.toString()) return;
  toggleLine({ file: state.tab, line: Number(line) });
  changed();
});
