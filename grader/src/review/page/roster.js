// @ts-check
// The list of students, and the bar above the panes.
/** @import {Row} from "./types.js" */
import { canUndo } from "./actions.js";
import { fill, make, part, prose, tag } from "./dom.js";
import { open } from "./moves.js";
import { inTurn } from "./server.js";
import { isUnmarked, listed, state, students } from "./state.js";

const list = part("students", HTMLElement);
/** What each entry shows. A class may have thousands, so only those that differ are drawn. */
let drawn = /** @type {string[]} */ ([]);

/** @param {Row} row @param {boolean} isOpen @param {boolean | null} isMarked */
function entry({ key, label, name, tags, score }, isOpen, isMarked) {
  const sign = isMarked === null ? {} : { role: "img", ariaLabel: isMarked ? "marked" : "not marked" };
  const button = make(
    "button",
    { tabIndex: -1, onclick: () => inTurn(() => open(key)) },
    make("span", { ...sign, className: isMarked ? "good" : "quiet" }, isMarked !== null && (isMarked ? "✓" : "○")),
    make("span", {}, make("bdi", {}, label), " ", make("bdi", { className: "quiet" }, name), ...tags.flatMap((text) => [" ", tag(text)])),
    make("span", { className: "quiet" }, String(score ?? "")),
  );
  return make("li", { ariaCurrent: isOpen ? "true" : null }, button);
}

export function drawRoster() {
  const hasSections = Boolean(state.class?.sections.length);
  /** @type {Parameters<typeof entry>[]} */
  const entries = listed().map((row) => [row, row.key === state.student?.row.key, hasSections ? !isUnmarked(row) : null]);
  const shown = entries.map((one) => JSON.stringify(one));
  const wasOpen = list.querySelector("[aria-current]");
  if (shown.length !== drawn.length) fill(list, entries.map((one) => entry(...one)));
  else [...list.children].forEach((old, index) => shown[index] !== drawn[index] && old.replaceWith(entry(...entries[index])));
  drawn = shown;
  const isOpen = list.querySelector("[aria-current]");
  // Not scrollIntoView, which in a narrow window would move the whole page.
  if (isOpen && isOpen !== wasOpen) {
    const [inner, outer] = [isOpen.getBoundingClientRect(), list.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom) list.scrollTop += inner.top - outer.top - outer.height / 3;
  }
}

/** @param {string} id @param {string} all @param {string[]} names @param {string} chosen */
function drawChoice(id, all, names, chosen) {
  const select = part(id, HTMLSelectElement);
  // Drawing it again would close it while it is open.
  if ([...select.options].map(({ value }) => value).join("\n") !== ["", ...names].join("\n")) {
    fill(select, [new Option(all, ""), ...names.map((name) => new Option(name, name))]);
  }
  select.hidden = names.length < 2;
  select.value = chosen;
}

export function drawBar() {
  const { title = "", sections = [], problems = [], always_anonymous = false } = state.class ?? {};
  const everyone = students();
  const marked = everyone.filter((row) => !isUnmarked(row)).length;
  part("title", HTMLElement).textContent = title;
  Object.assign(part("progress", HTMLProgressElement), { max: everyone.length || 1, value: marked, hidden: !sections.length });
  part("progress-text", HTMLElement).textContent = sections.length ? `${marked} of ${everyone.length} marked` : "";
  const saved = part("saved", HTMLElement);
  if (saved.textContent !== state.status) saved.textContent = state.status;
  part("undo", HTMLButtonElement).disabled = !canUndo();
  Object.assign(part("anonymous", HTMLInputElement), { checked: state.anonymous || always_anonymous, disabled: always_anonymous });
  const search = part("search", HTMLInputElement);
  if (search.value !== state.search) search.value = state.search;

  const classSections = new Set(state.class?.students.flatMap(({ section }) => section ?? []));
  drawChoice("rubric-section", "The whole rubric", sections.map(({ name }) => name), state.rubricSection);
  drawChoice("class-section", "The whole class", [...classSections].sort(), state.classSection);

  const reports = state.class?.reports_are_current ? "The reports are up to date." : "The reports are not up to date yet.";
  part("reports", HTMLElement).textContent = state.isConnected ? reports : "";
  const stopped = "The server has stopped. Everything that showed as saved is on disk. Run `grader review` again and open its new link.";
  const notices = [state.failure, !state.isConnected && stopped, ...problems];
  fill(part("notices", HTMLElement), notices.map((notice) => notice && make("p", {}, prose(notice))));
}
