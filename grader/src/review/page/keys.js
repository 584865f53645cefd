// @ts-check
// What each key does, and the list of them that `?` shows.
import { finish, giveEveryReady, reverse, toggleItem } from "./actions.js";
import { startComment } from "./composer.js";
import { openDecision } from "./decision.js";
import { fill, make, part } from "./dom.js";
import { openGroups } from "./groups.js";
import { moveLine, nextRubricSection, openNextUnmarked, openTab, select, selectNextNote, step, toggleNames } from "./moves.js";
import { inTurn } from "./server.js";
import { chooseAnswer, scrollSource, tabs } from "./source.js";
import { state } from "./state.js";

export function openHelp() {
  part("help", HTMLDialogElement).showModal();
}

/** @param {() => unknown} task */
const queued = (task) => () => inTurn(task);

/**
 * A key that opens a place to type acts at once, so that the next keys are typed there.
 * @type {[keys: string[], help: string, act: () => void][]}
 */
const KEYS = [
  [["d"], "Finish this student, and go to the next unmarked one", queued(finish)],
  [["n"], "Go to the next unmarked student without finishing", queued(openNextUnmarked)],
  [["ArrowLeft", "h"], "The previous student", queued(() => step(-1))],
  [["ArrowRight", "l"], "The next student", queued(() => step(1))],
  [["ArrowDown", "j"], "Select the next line", queued(() => moveLine(1))],
  [["ArrowUp", "k"], "Select the previous line", queued(() => moveLine(-1))],
  [["J"], "Ten lines down", queued(() => moveLine(10))],
  [["K"], "Ten lines up", queued(() => moveLine(-10))],
  [["PageDown", " "], "Scroll the code down", () => scrollSource(1)],
  [["PageUp", "b"], "Scroll the code up", () => scrollSource(-1)],
  [["f"], "Select the next line that has a fault, a broken rule or a mark", queued(selectNextNote)],
  [["Escape"], "Let go of the selected line", queued(() => select(null))],
  [["c"], "Write a comment. ↓ picks an earlier one, and Enter saves", startComment],
  [["r"], "Give the items for this student's broken rules", queued(giveEveryReady)],
  [["t"], "The next tab: another file, a diff or an answer", queued(() => openTab((state.tab + 1) % (tabs().length || 1)))],
  [["x"], "Choose the answer in the open tab", queued(chooseAnswer)],
  [["o"], "Override or adjust the score", openDecision],
  [["g"], "Give an item or a comment to a group", openGroups],
  [["s"], "Mark one section of the rubric at a time", queued(nextRubricSection)],
  [["a"], "Hide or show names", queued(toggleNames)],
  [["u"], "Undo", queued(() => reverse("undo"))],
  [["U"], "Redo", queued(() => reverse("redo"))],
  [["/"], "Search the students. Enter opens the first", () => part("search", HTMLInputElement).select()],
  [["?"], "Show this list", openHelp],
];

/** Holding one of these down repeats it. Any other key would mark a whole class by accident. */
const REPEATING = /^(Arrow|Page|[hjklJKb ]$)/;

/** @param {KeyboardEvent} event */
function actionOf({ key, code, shiftKey }) {
  const named = KEYS.find(([keys]) => keys.includes(key));
  // By the key's position, since some layouts need Shift for a digit.
  const digit = /^(?:Digit|Numpad)(\d)$/.exec(code);
  if (named || !digit) return named?.[2];
  return queued(() => toggleItem(((Number(digit[1]) + 9) % 10) + (shiftKey ? 10 : 0)));
}

addEventListener("keydown", (event) => {
  const target = event.target instanceof Element ? event.target : document.body;
  const isTyping = target.closest("textarea, select, dialog[open], input:not([type=checkbox])");
  const isPressing = event.key === " " && target.closest("button, input");
  if (isTyping || isPressing || event.ctrlKey || event.metaKey || event.altKey) return;
  const act = actionOf(event);
  if (!act) return;
  event.preventDefault();
  if (!event.repeat || REPEATING.test(event.key)) act();
});

const LABELS = new Map([["ArrowLeft", "←"], ["ArrowRight", "→"], ["ArrowDown", "↓"], ["ArrowUp", "↑"], [" ", "Space"], ["Escape", "Esc"]]);
/** @param {string[]} keys @param {string} help */
const explain = (keys, help) => [
  make("dt", {}, ...keys.flatMap((key) => [make("kbd", {}, LABELS.get(key) ?? key), " "])),
  make("dd", {}, help),
];
fill(part("keys", HTMLElement), [
  ...explain(["1", "…", "0"], "Give an item or take it back. With Shift, items 11 to 20"),
  ...KEYS.flatMap(([keys, help]) => explain(keys, help)),
]);
