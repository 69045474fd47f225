"""The controls of a page. They are built as a tree, so a user's text can never become markup."""

from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from nomograms.claims.instruments.procedure import Field, Procedure, Result
from nomograms.language import say


def tools() -> str:
    bar = Element("nav", {"id": "tools", "aria-label": say("View")})
    _button(bar, "zoom-out", "−", say("Zoom out"), keys="-")
    _button(bar, "zoom-in", "+", say("Zoom in"), keys="+ =")
    _button(bar, "fit", say("Fit"), say("Show the whole chart"), keys="0")
    _button(bar, "print", say("Print"), say("Print the sheet at true scale"))
    return _markup(bar)


def panel(title: str, procedures: Sequence[Procedure]) -> str:
    aside = Element("aside", id="panel")
    SubElement(aside, "h1").text = title
    if procedures:
        _add_chooser(aside, procedures)
        SubElement(aside, "p", id="remark")
        _add_rows(SubElement(aside, "div", id="fields"), (each for own in procedures for each in own.fields))
        _add_rows(SubElement(aside, "div", id="results"), (each for own in procedures for each in own.results))
        SubElement(aside, "p", id="message", role="alert")
        _add_steps(SubElement(aside, "section", id="steps"))
    else:
        aside.set("class", "bare")
    hints = [say("To print at true scale, choose 100 % and no margins, and measure the check bars.")]
    if any(procedure.fields for procedure in procedures):
        hints.insert(0, say("Type a value, or drag an instrument. The arrow keys move the one that has the focus."))
    SubElement(aside, "p", id="hint").text = " ".join(hints)
    return _markup(aside)


def _markup(element: Element) -> str:
    indent(element, space="")
    return tostring(element, encoding="unicode", method="html")


def _button(parent: Element, name: str, face: str, purpose: str, keys: str = "") -> Element:
    """`keys` press it too."""
    button = SubElement(parent, "button", id=name, type="button", title=purpose)
    button.text = face
    if len(face) == 1:
        button.set("aria-label", purpose)
    if keys:
        button.set("data-keys", keys)
    return button


def _add_chooser(aside: Element, procedures: Sequence[Procedure]) -> None:
    if len(procedures) > 1:
        chooser = SubElement(aside, "select", {"id": "procedure", "aria-label": say("What to find")})
        for procedure in procedures:
            SubElement(chooser, "option").text = procedure.title


def _add_rows(parent: Element, variables: Iterable[Field | Result]) -> None:
    """One for each name. The script shows those of the chosen procedure."""
    firsts: dict[str, Field | Result] = {}
    for variable in variables:
        firsts.setdefault(variable.name, variable)
    for number, variable in enumerate(firsts.values(), start=1):
        own_id = f"{parent.get('id')}-{number}"
        row = SubElement(parent, "div", {"class": "row"})
        label = SubElement(row, "label", {"for": own_id})
        SubElement(label, "span", {"class": "symbol"}).text = variable.symbol or variable.name
        SubElement(label, "span", {"class": "meaning"}).text = variable.label
        named = {"id": own_id, "name": variable.name, "aria-describedby": f"{own_id}-unit"}
        if isinstance(variable, Field):
            SubElement(row, "input", named, autocomplete="off", autocapitalize="off", spellcheck="false")
        else:
            SubElement(row, "output", named)
        SubElement(row, "span", {"class": "unit", "id": f"{own_id}-unit"}).text = variable.unit
        SubElement(row, "span", {"class": "note"})
        if isinstance(variable, Field):
            SubElement(row, "span", {"class": "names"})


def _add_steps(section: Element) -> None:
    bar = SubElement(section, "nav", {"aria-label": say("Steps")})
    # Over the sheet, the arrow keys move an instrument or the view.
    _button(bar, "back", "←", say("Previous step"), keys="PageUp").set("data-keys-aside", "ArrowLeft")
    _button(bar, "play", say("Play"), say("Play the steps one after another"))
    _button(bar, "forward", "→", say("Next step"), keys="PageDown").set("data-keys-aside", "ArrowRight")
    SubElement(bar, "span", id="count")
    SubElement(section, "ol", id="sentences")
    SubElement(section, "p", {"id": "spoken", "aria-live": "polite"})
