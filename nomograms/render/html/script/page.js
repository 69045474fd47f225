// What this page was told of its chart. render/html/data.py writes it.

export const page = JSON.parse(document.getElementById("data").textContent);

/** A text with its {gaps} filled. A gap that has no value stays as it is. */
export function filled(text, gaps) {
  return text.replace(/\{([^{}]+)\}/g, (gap, name) => (Object.hasOwn(gaps, name) ? gaps[name] : gap));
}

/** One of the page's own texts, in the sheet's language. */
export function say(key, gaps = {}) {
  return filled(page.texts[key], gaps);
}
