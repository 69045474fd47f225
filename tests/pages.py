"""A chart's page in a browser, worked as a user works it. conftest.py opens one as `open_page`."""

import json
from unittest import mock

import numpy as np

from nomograms.api.job import Job
from nomograms.claims.hand import Hand

DESKTOP = {"viewport": {"width": 1280, "height": 860}}
PHONE = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True, "device_scale_factor": 2}

# In one call and as one text, since Playwright takes long over each call and each value.
_WORK = """(cases) => JSON.stringify(JSON.parse(cases).map((texts) => {
  for (const [name, text] of Object.entries(texts)) {
    const input = document.querySelector(`input[name="${CSS.escape(name)}"]`);
    input.value = text;
    if (name === Object.keys(texts).at(-1)) input.dispatchEvent(new Event("input", { bubbles: true }));
  }
  return Object.fromEntries([...document.querySelectorAll("output")].map((each) => [each.name, each.value]));
}))"""


def number_in(text):
    """NaN for an empty text."""
    return float(text.replace(",", ".")) if text else float("nan")


class ChartPage:
    """`tab` is Playwright's page. Places are millimetres on the desk, on which the first sheet's corner is at zero."""

    def __init__(self, tab, path, reload=True):
        self.tab = tab
        self.path = path
        self.complaints = []
        address = path.as_uri()
        self._listeners = {
            "console": lambda message: message.type in ("error", "warning") and self.complaints.append(message.text),
            "pageerror": lambda error: self.complaints.append(error.stack or str(error)),
            "request": lambda request: request.url != address and self.complaints.append(f"asked {request.url}"),
        }
        for event, listener in self._listeners.items():
            tab.on(event, listener)
        if reload or tab.url != address:
            tab.goto(address)

    def close(self):
        """The tab stays open for the next page."""
        self.tab.evaluate("() => 0")  # lets the last events arrive
        for event, listener in self._listeners.items():
            self.tab.remove_listener(event, listener)

    def field(self, name):
        return self.tab.locator(f'input[name="{name}"]')

    def type(self, /, **texts):
        for name, text in texts.items():
            self.field(name).fill(str(text))

    def entered(self, name):
        return number_in(self.field(name).input_value())

    def text(self, name):
        return self.tab.locator(f'output[name="{name}"]').text_content()

    def read(self, name):
        """The number that a result shows."""
        return number_in(self.text(name))

    def work(self, cases):
        """Type each case of {name: values}, and give {name: the numbers shown} for all results.

        The page works a case only after its last field, which is quicker.
        """
        rows = zip(*cases.values(), strict=True)
        texts = [dict(zip(cases, map(str, row), strict=True)) for row in rows]
        shown = json.loads(self.tab.evaluate(_WORK, json.dumps(texts)))
        return {name: np.array([number_in(each[name]) for each in shown]) for name in shown[0]}

    def choose(self, procedure):
        """By its index, or by its title."""
        self.tab.select_option("#procedure", **{"index" if isinstance(procedure, int) else "label": procedure})

    @property
    def message(self):
        return self.tab.text_content("#message")

    @property
    def sentences(self):
        return self.tab.locator("#sentences li").all_text_contents()

    @property
    def step(self):
        """The sentence of the present step."""
        return self.tab.text_content("#sentences li[aria-current]")

    def instruments(self, kind):
        return self.tab.locator(f'.instrument[data-kind="{kind}"]')

    def handle(self, sets, kind=None):
        """The topmost instrument that sets just these fields, such as "m" or "m h"; or else one that sets that one."""
        of_kind = f'[data-kind="{kind}"]' if kind else ""
        exactly = self.tab.locator(f'.instrument{of_kind}[data-sets="{sets}"]')
        return (exactly if exactly.count() else self.tab.locator(f'.instrument{of_kind}[data-sets~="{sets}"]')).last

    def grip(self, sets, kind=None):
        """Where that instrument is held."""
        return np.array([float(each) for each in self.handle(sets, kind).get_attribute("data-grip").split(",")])

    def on_screen(self, place_mm):
        code = "([x, y]) => { const p = new DOMPoint(x, y).matrixTransform(desk.getScreenCTM()); return [p.x, p.y]; }"
        return self.tab.evaluate(code, [float(each) for each in place_mm])

    def drag(self, sets, to_mm, kind=None):
        self.drag_between(self.grip(sets, kind), to_mm)

    def drag_between(self, start_mm, end_mm):
        start, end = self.on_screen(start_mm), self.on_screen(end_mm)
        self.tab.mouse.move(*start)
        self.tab.mouse.down()
        self.tab.mouse.move(*end, steps=2)
        self.tab.mouse.up()

    def touch(self, *strokes):
        """Move one or two fingers, each from one point of the screen to another."""
        session = self.tab.context.new_cdp_session(self.tab)
        for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1), ("touchEnd", None)):
            places = [] if share is None else [np.add(a, share * np.subtract(b, a)) for a, b in strokes]
            fingers = [{"x": float(x), "y": float(y), "id": index} for index, (x, y) in enumerate(places)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        self.tab.evaluate("() => new Promise(requestAnimationFrame)")


def seeded_cases(nomogram, count=100):
    """Cases all over an equation's chart, each with all its variables. A level is given by its value."""
    design = nomogram._request.planned.design
    relation = design.relation
    random = np.random.default_rng(0)
    inputs = {name: relation.variables[name] for name in relation.inputs}
    shares = random.random((len(inputs), 20 * count))
    known = {name: each.nearest_drawn(each.at(own)) for (name, each), own in zip(inputs.items(), shares, strict=True)}
    with np.errstate(all="ignore"):
        cases = relation.completed(relation.result, known)
    return {name: values[:count] for name, values in cases.items()}


def errors_mm(page, nomogram, unknown, count=100):
    """How far along its scale each root that the page shows lies from that of `solve`. A missing one is infinite.

    Cases are left out in which lines meet so flatly that the chart claims no reading.
    """
    design = nomogram._request.planned.design
    given = {name: values for name, values in seeded_cases(nomogram, count).items() if name != unknown}
    with mock.patch.object(Job, "hand_errors_of_each", lambda job, outcome: outcome.exact):  # slow, and not needed
        solved = nomogram.solve(**given)
    unknowns = [name for name in (design.relation.result, *design.relation.inputs) if name not in design.form.repeated]
    if len(unknowns) > 1:
        page.choose(unknowns.index(unknown))
    shown = page.work(given)
    errors = []
    for root, result in solved.items():
        has_root = np.isfinite(result.chart)
        cases = {**{name: values[has_root] for name, values in given.items()}, unknown: result.exact[has_root]}
        if has_root.any():
            with np.errstate(all="ignore"):
                reading = design.form.read(cases, unknown, None, Hand())
            errors.append((np.abs(shown[root] - result.chart)[has_root] * reading.mm_per_unit)[reading.is_usable])
    return np.nan_to_num(np.concatenate(errors), nan=np.inf, posinf=np.inf)
