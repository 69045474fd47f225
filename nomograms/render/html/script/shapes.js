// Shapes as plain data, and bringing SVG elements into line with them. Their y runs upwards.

const SVG = "http://www.w3.org/2000/svg";
const TEXT_SIZE = 16; // browsers enlarge or misplace tiny type, so a label is set at this size and scaled

export const shape = (tag, attributes = {}, children = []) => ({ tag, attributes, children });
export const group = (attributes, children) => shape("g", attributes, children);
export const circle = ([cx, cy], r, attributes) => shape("circle", { cx, cy, r, ...attributes });
export const line = ([x1, y1], [x2, y2], attributes) => shape("line", { x1, y1, x2, y2, ...attributes });
export const path = (points, attributes) =>
  shape("polyline", { points: points.join(" "), fill: "none", ...attributes });
export const polygon = (points, attributes) => shape("polygon", { points: points.join(" "), ...attributes });

export function label(at, text, sizeMm, attributes) {
  const factor = sizeMm / TEXT_SIZE;
  const transform = `translate(${at}) scale(${factor} ${-factor})`;
  return shape("text", { class: "label", "font-size": TEXT_SIZE, transform, ...attributes }, String(text));
}

export const svgElement = (tag) => document.createElementNS(SVG, tag);

const written = new WeakMap(); // the attributes that each element was last given

/** Only what has changed is touched, since a copy of the sheet takes long to make anew. */
export function setAttributes(element, attributes) {
  const earlier = written.get(element) ?? {};
  for (const name of Object.keys(earlier)) {
    if (attributes[name] === undefined) element.removeAttribute(name);
  }
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== earlier[name]) element.setAttribute(name, value);
  }
  written.set(element, attributes);
}

/** Make an element's content show a text or a list of shapes. A false member of the list is passed over. */
export function show(parent, content) {
  if (typeof content === "string") {
    if (parent.textContent !== content) parent.textContent = content;
    return;
  }
  const shapes = content.flat().filter(Boolean);
  shapes.forEach(({ tag, attributes, children }, index) => {
    const present = parent.children[index];
    if (present?.localName !== tag) parent.insertBefore(svgElement(tag), present ?? null);
    setAttributes(parent.children[index], attributes);
    show(parent.children[index], children);
  });
  while (parent.children.length > shapes.length) parent.lastElementChild.remove();
}
