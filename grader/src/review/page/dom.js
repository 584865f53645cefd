// @ts-check
// Makes elements. Text only ever becomes a text node, so it cannot become markup.

/** @typedef {Node | string | null | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, children);
  return element;
}

/** Replaces what an element holds. @param {Element} element @param {Child[]} children */
export function fill(element, children) {
  const all = document.createDocumentFragment();
  for (const child of children) if (child) all.append(child);
  element.replaceChildren(all);
}

/**
 * The element of index.html that has this id.
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function part(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`The page has no ${id}.`);
  return element;
}

/** Sentences in which backticks mark code. @param {string} text */
export function prose(text) {
  const pieces = text.split("`");
  if (pieces.length % 2 === 0) return make("span", {}, text);
  return make("span", {}, ...pieces.map((piece, index) => (index % 2 ? make("code", {}, piece) : piece)));
}

/** @param {string} label @param {() => void} onclick */
export function smallButton(label, onclick) {
  return make("button", { className: "small", type: "button", onclick }, label);
}

/** @param {string} text */
export function tag(text) {
  return make("span", { className: "tag" }, text);
}

/** `+1` or `-2`. @param {number} points */
export function signed(points) {
  return points > 0 ? `+${points}` : `${points}`;
}

/** `1 student`, `2 students`. @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
