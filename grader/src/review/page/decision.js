// @ts-check
// The dialog that overrides or adjusts the open student's score, or excludes them.
import { edit } from "./actions.js";
import { part } from "./dom.js";
import { inTurn } from "./server.js";

const dialog = part("decide", HTMLDialogElement);
const form = part("decide-form", HTMLFormElement);
const kind = part("decide-kind", HTMLSelectElement);
const points = part("decide-points", HTMLInputElement);

export function openDecision() {
  points.disabled = part("decide-points-label", HTMLElement).hidden = kind.value === "exclude";
  if (!dialog.open) dialog.showModal();
}

kind.addEventListener("change", openDecision);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  const [chosen, amount] = [kind.value, points.valueAsNumber];
  const reason = part("decide-reason", HTMLInputElement).value;
  dialog.close();
  // If it is not saved, the dialog keeps what was typed.
  inTurn(async () => {
    if (chosen === "score") await edit({ kind: chosen, points: amount, reason }, `set the score to ${amount}`);
    else if (chosen === "adjust") await edit({ kind: chosen, points: amount, reason }, `adjusted the score by ${amount}`);
    else await edit({ kind: "exclude", reason }, "excluded the student");
    if (!dialog.open) form.reset();
  });
});
