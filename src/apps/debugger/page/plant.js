// The devices of the plant, each on its track.
/* global fill, make, part */
/* exported showMovers, showMovements */
"use strict";

/**
 * @param {number} share
 * @returns {string}
 */
function percent(share) {
  return `${(100 * share).toFixed(1)}%`;
}

/** @param {Outline} outline */
function showMovers(outline) {
  const row = (/** @type {Mover} */ mover) => {
    const track = make("div", { class: mover.is_tank ? "track tank" : "track" }, make("span", { class: "carriage" }));
    for (const [share, input] of mover.marks) {
      const mark = make("span", { class: "mark" }, input === null ? "" : outline.variables[input].name);
      mark.style.left = percent(share);
      mark.style.translate = percent(-share);
      mark.style.maxWidth = percent(1 / mover.marks.length);
      mark.style.backgroundPositionX = percent(share);
      track.append(mark);
    }
    const button = mover.inputs.length > 0 ? [make("button", { type: "button", "data-hand": String(mover.inputs[0]) })] : [];
    const name = make("span", { title: mover.comment ?? "" }, mover.name, make("span", { class: "way" }));
    return make("div", { class: "mover", "data-name": mover.name }, name, ...button, ...(mover.marks.length > 0 ? [track] : []));
  };
  fill("plant", outline.movers.map(row));
}

/**
 * @param {Outline} outline
 * @param {Movement[]} movements
 */
function showMovements(outline, movements) {
  const write = (/** @type {Element | null} */ element, /** @type {string} */ text) => {
    if (element && element.textContent !== text) element.textContent = text;
  };
  movements.forEach(({ by_hand, position, direction }, at) => {
    const row = /** @type {HTMLElement} */ (part("plant").children[at]);
    row.classList.toggle("by-hand", by_hand);
    row.classList.toggle("placed", position !== null);
    row.style.setProperty("--position", percent(position ?? 0));
    write(row.querySelector(".way"), ["←", "", "→"][direction + 1]);
    write(row.querySelector("button"), outline.words[by_hand ? "give-back" : "take-over"]);
  });
  const driven = new Set(outline.movers.flatMap((mover, at) => (movements[at].by_hand ? [] : mover.inputs)));
  part("inputs").querySelectorAll(".signal").forEach((row) => row.classList.toggle("driven", driven.has(Number(row.getAttribute("data-variable")))));
}
