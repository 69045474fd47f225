// The fields and results beside the sheet. Texts are only ever set as text, never as markup.

import { say } from "./page.js";
import { isKnown } from "./values.js";
import { symbolOf } from "./working.js";
import { FIGURES, toDecimals, toFigures, toSexagesimal, withTrueMinus } from "./writing.js";

const SECONDS_DECIMALS = 4; // of a degree, that go with whole seconds

function byName(selector) {
  return new Map([...document.querySelectorAll(selector)].map((element) => [element.getAttribute("name"), element]));
}

export const inputs = byName("#fields input");
const outputs = byName("#results output");

const rowOf = (element) => element.closest(".row");

/** A text that has not changed is left alone, so that a screen reader does not say it again. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function label(element, variable) {
  const row = rowOf(element);
  setText(row.querySelector(".symbol"), symbolOf(variable));
  setText(row.querySelector(".meaning"), variable.label);
  setText(row.querySelector(".unit"), variable.unit);
  row.hidden = false;
}

/** A button for each word that may be typed. */
function offerNames(input, field) {
  const buttons = Object.keys(field.named).map((name) => {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: name });
    button.addEventListener("click", () => {
      input.value = name;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    });
    return button;
  });
  rowOf(input)
    .querySelector(".names")
    .replaceChildren(...buttons);
}

/** Show a procedure's own rows. The field of the variable that it finds is shown too, and is empty. */
export function arrangeFor(procedure, soughtField) {
  setText(document.getElementById("remark"), procedure.remark);
  for (const element of [...inputs.values(), ...outputs.values()]) rowOf(element).hidden = true;
  for (const field of soughtField ? [...procedure.fields, soughtField] : procedure.fields) {
    const input = inputs.get(field.name);
    label(input, field);
    offerNames(input, field);
    input.placeholder = field === soughtField ? say("sought") : "";
  }
  for (const result of procedure.results) label(outputs.get(result.name), result);
  const units = [...procedure.fields, ...procedure.results].map((variable) => variable.unit.length);
  const panel = document.getElementById("panel");
  panel.style.setProperty("--unit-letters", Math.max(0, ...units));
  panel.classList.toggle("given", !procedure.fields.length);
}

export function resultText(working, result) {
  const value = working.valueOf(result);
  if (!isKnown(value)) return "";
  const decimals = working.scope.value(result.decimals);
  return Number.isFinite(decimals) ? toDecimals(value, decimals) : toFigures(value, FIGURES);
}

function noteOn(working, variable, value) {
  if (!isKnown(value)) return "";
  const note = working.scope.value(variable.note);
  if (note || !variable.is_angle || variable.in_gon) return note;
  const decimals = working.scope.value(variable.decimals) ?? SECONDS_DECIMALS;
  return withTrueMinus(toSexagesimal(value, Number.isFinite(decimals) ? decimals - SECONDS_DECIMALS : 0));
}

function showField(working, name, input) {
  const field = working.fieldNamed(name);
  const value = field ? working.numbers[name] : NaN;
  input.setAttribute("aria-invalid", working.faults.has(name));
  const saysItAll = field?.is_angle && !field.note && input.value.includes("′");
  setText(rowOf(input).querySelector(".note"), saysItAll ? "" : noteOn(working, field, value));
  for (const button of rowOf(input).querySelectorAll("button")) {
    button.setAttribute("aria-pressed", field?.named[button.textContent] === value);
  }
}

function showResult(working, name, output) {
  const result = working.procedure.results.find((each) => each.name === name);
  const value = result ? working.valueOf(result) : NaN;
  setText(output, result ? resultText(working, result) : "");
  output.dataset.value = isKnown(value) ? value : "";
  setText(rowOf(output).querySelector(".note"), noteOn(working, result, value));
  rowOf(output).hidden = !result || (result.may_lack && !isKnown(value));
}

export function showWorking(working) {
  for (const [name, input] of inputs) showField(working, name, input);
  for (const [name, output] of outputs) showResult(working, name, output);
  setText(document.getElementById("message"), working.message || working.warning);
}
