// @ts-check
// Changes marks. Each change is sent as one operation, and shows as saved only once it is on disk.
/** @import {Action, Finding, Place, Target} from "./types.js" */
import { open, openNextUnmarked } from "./moves.js";
import { ask, catchUp } from "./server.js";
import { changed, items, marksOf, samePlace, sections, state } from "./state.js";

/** @typedef {{id: number, what: string, key: string | undefined}} Step */

/** The server keeps what each step did. The steps last through a reload of this tab. */
const steps = /** @type {{undo: Step[], redo: Step[]}} */ (
  JSON.parse(sessionStorage.getItem(location.pathname) ?? '{"undo": [], "redo": []}')
);
addEventListener("pagehide", () => sessionStorage.setItem(location.pathname, JSON.stringify(steps)));

export function canUndo() {
  return steps.undo.length > 0;
}

/**
 * Returns the id by which the change can be undone, or null if it changed nothing.
 * @param {string} path @param {object} body @param {string} status
 * @returns {Promise<number | null>}
 */
async function save(path, body, status) {
  state.status = "Saving…";
  changed();
  const { undo, failure } = await ask(path, { body });
  state.failure = failure ?? "";
  state.status = undo === null ? "Nothing needed to change." : status;
  return undo;
}

/** @param {Target[]} targets @param {Action} action @param {string} what */
export async function editAll(targets, action, what) {
  const id = await save("edit", { targets, action }, `Saved: ${what}`);
  if (id !== null) {
    steps.undo.push({ id, what, key: targets.length === 1 ? targets[0].key : undefined });
    steps.redo = [];
  }
  await catchUp();
}

/** Changes the open student's marks. @param {Action} action @param {string} what @param {Place | null} [place] */
export async function edit(action, what, place = null) {
  if (!state.student) throw new Error("Not saved: no student is open.");
  await editAll([{ key: state.student.row.key, work: state.student.work, place }], action, what);
}

/** Undoes or redoes one step, and shows its student. @param {"undo" | "redo"} direction */
export async function reverse(direction) {
  const step = steps[direction].at(-1);
  if (!step) return;
  const isUndo = direction === "undo";
  const id = await save("undo", { id: step.id }, `${isUndo ? "Undone" : "Saved again"}: ${step.what}`);
  steps[direction].pop();
  if (id !== null) steps[isUndo ? "redo" : "undo"].push({ ...step, id });
  await catchUp();
  await open(step.key);
}

/** Gives an item, at the selected line if there is one, or takes it back. @param {number} index */
export function toggleItem(index) {
  const item = items()[index];
  if (!item) return;
  const has = marksOf(item.name).some((mark) => !state.place || samePlace(mark.place, state.place));
  const what = `${has ? "took back" : "gave"} “${item.text}”`;
  return edit({ kind: has ? "take" : "give", item: item.name }, what, state.place);
}

/** Gives the rubric's item for a broken rule, or else its sentence as a comment. @param {Finding} finding */
export function giveReady({ item, title, place }) {
  if (item === null) return edit({ kind: "comment", text: title }, "a comment", place);
  return edit({ kind: "give", item }, "gave the item for a broken rule", place);
}

/** Gives the item of each broken rule that has one in the sections being marked. */
export async function giveEveryReady() {
  const offered = new Set(items().map(({ name }) => name));
  const ready = (state.student?.findings ?? []).filter(({ item }) => item !== null && offered.has(item));
  if (!ready.length) state.status = "No broken rule has an item here.";
  for (const finding of ready) await giveReady(finding);
}

/** Says that the sections being marked are finished, and moves on. */
export async function finish() {
  const names = sections().map(({ name }) => name);
  if (names.length) await edit({ kind: "done", sections: names }, `finished ${names.join(", ")}`);
  await openNextUnmarked();
}
