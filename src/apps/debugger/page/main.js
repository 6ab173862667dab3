// Sends the user's commands to gct, one at a time and in order.
/* global drawTiming, part, showMovements, showMovers, showOutline, showView */
"use strict";

const TICK_MS = 50;

/** @type {{ outline: Outline | null, history: Entry[], view: View | null, queue: Promise<void> }} */
const page = { outline: null, history: [], view: null, queue: Promise.resolve() };

/** @param {Command} command */
async function exchange(command) {
  const known = { edition: page.outline?.edition, history: page.view?.version };
  const response = await fetch("/command", { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ command, known }) });
  const view = /** @type {View} */ (await response.json());
  page.outline = view.outline ?? page.outline;
  page.history = view.history ?? page.history;
  page.view = view;
  if (view.outline) {
    showOutline(view.outline);
    showMovers(view.outline);
  }
  if (page.outline) {
    showView(page.outline, view);
    showMovements(page.outline, view.movements);
    drawTiming(/** @type {HTMLCanvasElement} */ (part("timing")), page.outline, page.history, view.time);
  }
}

/**
 * The command is made when its turn comes, so that two quick clicks on an input are a pulse.
 * @param {() => Command} command
 * @returns {Promise<void>}
 */
function send(command) {
  const showOffline = (/** @type {boolean} */ isOffline) => () => void (part("offline").hidden = !isOffline);
  page.queue = page.queue.then(() => exchange(command())).then(showOffline(false), showOffline(true));
  return page.queue;
}

document.addEventListener("click", ({ target }) => {
  const attribute = (/** @type {string} */ name, tag = "") => (target instanceof Element ? target.closest(`${tag}[${name}]`)?.getAttribute(name) : null);
  const [action, input, step] = [attribute("data-do"), attribute("data-variable", "button"), attribute("data-step")];
  if (action) send(() => ({ do: action }));
  if (input) send(() => ({ do: "set", input: Number(input), value: page.view?.values[Number(input)] ? 0 : 1 }));
  const hand = attribute("data-hand");
  if (hand) send(() => ({ do: "hand", input: Number(hand), taken: !(target instanceof Element && target.closest(".by-hand")) }));
  if (step) send(() => (page.view?.breakpoint === Number(step) ? { do: "release" } : { do: "block", step: Number(step) }));
});

document.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLSelectElement) send(() => ({ do: "speed", factor: Number(target.value) }));
  if (target instanceof HTMLInputElement && target.type === "number" && target.reportValidity()) {
    const [input, value] = [Number(target.parentElement?.dataset.variable), target.valueAsNumber];
    send(() => ({ do: "set", input, value }));
  }
});

part("force").addEventListener("submit", (event) => {
  event.preventDefault();
  send(() => ({ do: "force", labels: /** @type {HTMLInputElement} */ (part("labels")).value }));
});

async function tick() {
  await send(() => ({ do: "tick" }));
  setTimeout(tick, page.view?.running && part("offline").hidden ? TICK_MS : 5 * TICK_MS);
}
tick();
