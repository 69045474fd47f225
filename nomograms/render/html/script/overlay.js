// The instruments that lie on the sheet at one step.

import { Labels } from "./labels.js";
import { setAttributes, show, svgElement } from "./shapes.js";
import { blended, Tween } from "./tween.js";
import { isKnown } from "./values.js";
import { symbolOf } from "./working.js";

/** The fixed instruments and those of all moves so far, by keys. A later one takes the place of its namesake. */
function instrumentsAt(working, step) {
  const byKey = new Map();
  const lay = (instruments, owner, isEarlier) => {
    instruments.forEach((instrument, index) => {
      byKey.set(`${instrument.kind} ${instrument.name || `${owner} ${index}`}`, { instrument, isEarlier });
    });
  };
  lay(working.procedure.fixed, "fixed", false);
  working.moves.slice(0, step + 1).forEach((move, index) => {
    lay(move.instruments, working.procedure.moves.indexOf(move), index < step);
  });
  return byKey;
}

export class Overlay {
  /** Each has its instrument, the script of its kind, its values and its element. */
  shown = new Map();
  #tween = new Tween();

  constructor(layer, kinds, pixelMm) {
    this.layer = layer;
    this.kinds = kinds;
    this.pixelMm = pixelMm;
  }

  update(working, step, isGradual) {
    const earlier = this.shown;
    this.shown = new Map();
    for (const [key, { instrument, isEarlier }] of instrumentsAt(working, step)) {
      const values = working.scope.value(instrument.is_shown) ? working.scope.value(instrument.values) : null;
      if (!values || !isKnown(Object.values(values))) continue;
      const { element = svgElement("g"), drawn = values } = earlier.get(key) ?? {};
      const each = { instrument, kind: this.kinds[instrument.kind], values, element, drawn, start: drawn, isEarlier };
      setAttributes(element, attributesOf(each, working));
      this.shown.set(key, each);
    }
    this.#stack();
    this.#tween.run(isGradual, (share) => {
      for (const each of this.shown.values()) {
        const names = Object.keys(each.values);
        each.drawn = Object.fromEntries(
          names.map((name) => [name, blended(each.start[name], each.values[name], share)]),
        );
      }
      this.draw();
    });
  }

  draw() {
    const markers = [...this.shown.values()].filter((each) => each.kind.isOnTop);
    const labels = new Labels(
      markers.flatMap(({ kind, drawn }) => kind.extent?.(drawn) ?? []),
      this.pixelMm(),
    );
    for (const { instrument, kind, element, drawn } of this.shown.values()) {
      show(element, kind.draw(drawn, this.pixelMm(), isHandle(instrument), labels));
    }
  }

  /** The instrument that can be dragged by this element, if there is one. */
  handleAt(target) {
    return [...this.shown.values()].find((each) => each.element.contains(target) && isHandle(each.instrument));
  }

  /** The points that the present step is about. */
  extent() {
    const present = [...this.shown.values()].filter((each) => !each.isEarlier && !each.kind.isHeldAnywhere);
    return present.flatMap(({ kind, values }) => kind.extent?.(values) ?? []);
  }

  /** Elements that keep their order are not touched, as one that is moved would lose the focus. */
  #stack() {
    const layerOf = (each) => (each.kind.isOnTop ? 1 + isHandle(each.instrument) : 0);
    const elements = [...this.shown.values()].sort((a, b) => layerOf(a) - layerOf(b)).map((each) => each.element);
    for (const child of [...this.layer.children]) {
      if (!elements.includes(child)) child.remove();
    }
    elements.forEach((element, index) => {
      const present = this.layer.children[index] ?? null;
      if (present !== element) this.layer.insertBefore(element, present);
    });
  }
}

function isHandle(instrument) {
  return Object.keys(instrument.sets).length > 0;
}

function attributesOf({ instrument, kind, values, isEarlier }, working) {
  const common = { class: isEarlier ? "instrument earlier" : "instrument", "data-kind": instrument.kind };
  if (!isHandle(instrument)) return { ...common, "data-name": instrument.name, "aria-hidden": true };
  const names = Object.keys(instrument.sets).filter((name) => working.fieldNamed(name));
  const symbols = names.map((name) => symbolOf(working.fieldNamed(name)));
  return {
    ...common,
    "data-name": instrument.name,
    "data-sets": names.join(" "),
    "data-grip": String(kind.grip(values)),
    tabindex: 0,
    role: "slider",
    "aria-label": working.scope.value(instrument.title) || symbols.join(", "),
    "aria-valuenow": working.numbers[names[0]],
    "aria-valuetext": names.map((name, index) => `${symbols[index]} = ${working.numbers[name]}`).join(", "),
  };
}
