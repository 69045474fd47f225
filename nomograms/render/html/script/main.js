// Puts the page together.

import { Calculator } from "./calculator.js";
import { copyOfWindow } from "./copies.js";
import { followArrowKeys, followPointers, followWheel, ZOOM_STEP } from "./gestures.js";
import { Overlay } from "./overlay.js";
import { page } from "./page.js";
import { boxAround } from "./plane.js";
import { Player } from "./player.js";
import { group, shape, show } from "./shapes.js";
import { addOperations } from "./terms.js";
import { isKnown } from "./values.js";
import { View } from "./view.js";

const byId = (id) => document.getElementById(id);

/** An SVG over the pages, with the tiles joined and a layer for the instruments. */
function addGlassPane() {
  const tiles = page.windows.filter((each) => each.is_tile).map((each) => copyOfWindow(each));
  const desk = group({ id: "desk" }, [group({}, tiles), group({ id: "instruments" }, [])]);
  show(byId("pane"), [shape("svg", {}, [desk])]);
}

/** `actions` are by the ids of their buttons. A button's key works too, except in a field. */
function offer(actions) {
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select")) return;
    const isAside = !byId("stage").contains(event.target);
    const keysOf = ({ dataset }) => `${dataset.keys} ${(isAside && dataset.keysAside) || ""}`.split(" ");
    const button = [...document.querySelectorAll("[data-keys]")].find((each) => keysOf(each).includes(event.key));
    if (!button) return;
    event.preventDefault();
    button.click();
  });
}

function startWorking(view, overlay) {
  const player = new Player(() => {
    const { moves, scope } = calculator.working;
    overlay.update(calculator.working, player.step, true);
    const focus = scope.value(moves[player.step]?.focus ?? []);
    if (isKnown(focus) && focus.length) view.fit(boxAround(focus), true);
    else view.reveal(overlay.extent(), true);
  });
  const calculator = new Calculator(page.procedures, (working, isNewProcedure) => {
    player.tell(working, isNewProcedure);
    // Where several fields change at once, the instruments are laid only for the last working.
    queueMicrotask(() => working === calculator.working && overlay.update(working, player.step, false));
  });
  calculator.choose(page.procedures[0]);
  return calculator;
}

/** `kinds` has the script of each kind of instrument, and `operations` those of the terms. */
export function start(kinds, operations) {
  addOperations(operations);
  document.body.classList.add("live");
  document.body.classList.toggle("equipped", page.procedures.length > 0);
  addGlassPane();
  const stage = byId("stage");
  const overlay = new Overlay(byId("instruments"), kinds, () => view.pixelMm);
  const view = new View(stage, byId("desk"), () => overlay.draw());
  view.fit(page.view);
  const calculator = page.procedures.length ? startWorking(view, overlay) : null;
  followPointers(stage, view, overlay, calculator);
  followWheel(stage, view);
  followArrowKeys(stage, view, overlay, calculator);
  offer({
    "zoom-in": () => view.move({ factor: ZOOM_STEP }),
    "zoom-out": () => view.move({ factor: 1 / ZOOM_STEP }),
    fit: () => view.fit(page.view, true),
    print: () => window.print(),
  });
}
