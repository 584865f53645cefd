// @ts-check
// Colours Rust and Java, which look alike enough to share one pattern.
import { make } from "./dom.js";

const KEYWORDS = new Set(
  `abstract as assert boolean break byte case catch char class const continue crate default do double dyn else enum
  extends false final finally float fn for if impl implements import in instanceof int interface let long loop match
  mod move mut new null package private protected pub public record ref return self Self short static struct super
  switch this throw throws trait true try type unsafe use var void where while`.split(/\s+/),
);

const TOKEN = new RegExp(
  [
    /(?<remark>\/\/.*|\/\*[^]*?(?:\*\/|$))/,
    /(?<string>r(?<hashes>#+)"[^]*?(?:"\k<hashes>|$)|"(?:\\[^]|[^"\\])*"?|'(?:\\.[^'\n]{0,8}|[^'\\\n])')/,
    /(?<number>\d\w*)/,
    /[A-Za-z_]\w*/,
  ].map((part) => part.source).join("|"),
  "g",
);

/** @param {RegExpExecArray} match @param {string} text */
function kindOf(match, text) {
  const literal = ["remark", "string", "number"].find((kind) => match.groups?.[kind]);
  if (literal) return literal;
  if (KEYWORDS.has(match[0])) return "keyword";
  if (/^[A-Z]/.test(match[0])) return "type";
  return text[match.index + match[0].length] === "(" ? "call" : "";
}

/** An element for each line of `text`. @param {string} text */
export function highlight(text) {
  const lines = [make("div", { className: "line" })];
  /** @param {string} piece @param {string} className */
  const add = (piece, className) => {
    piece.split("\n").forEach((part, index) => {
      if (index > 0) lines.push(make("div", { className: "line" }));
      if (part) lines[lines.length - 1].append(className ? make("span", { className }, part) : part);
    });
  };
  const code = text.replace(/\n$/, "");
  let end = 0;
  for (const match of code.matchAll(TOKEN)) {
    const kind = kindOf(match, code);
    if (!kind) continue;
    add(code.slice(end, match.index), "");
    add(match[0], kind);
    end = match.index + match[0].length;
  }
  add(code.slice(end), "");
  lines.forEach((line, index) => (line.dataset.number = String(index + 1)));
  return lines;
}

/** An element for each line of a unified diff. @param {string} text */
export function highlightDiff(text) {
  const kinds = new Map([["+", "added"], ["-", "removed"], ["@", "hunk"]]);
  const lines = text.replace(/\n$/, "").split("\n");
  return lines.map((line) => make("div", { className: `line ${kinds.get(line[0]) ?? ""}` }, line));
}
