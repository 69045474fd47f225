"""The settings of a slide rule in words."""

from collections.abc import Mapping

from nomograms.formula.forms.rule.settings import INDEX, Action, Setting
from nomograms.language import say


def told(setting: Setting, what: str, is_round: bool, is_on_body: bool) -> str:
    """`what` is the variable's name, or that with its value."""
    if setting.name == INDEX:
        what = say("the index arrow")
    if is_round:
        piece = say("the ring") if is_on_body else say("the disc")
    else:
        piece = say("the body") if is_on_body else say("the slide")
    if setting.action is Action.READ:
        return say("Read {what} on {piece}, under the hairline.", what=what, piece=piece)
    if setting.action is not Action.BRING:
        return say("Move the cursor's hairline to {what} on {piece}.", what=what, piece=piece)
    if is_round:
        return say("Hold the cursor, and turn the disc until {what} is under the hairline.", what=what)
    return say("Hold the cursor, and move the slide until {what} is under the hairline.", what=what)


def in_short(settings: list[Setting], shown: Mapping[str, str]) -> str:
    """Such as "Hairline to v; n under it; hairline to S; read R."."""
    phrases = []
    for action, name in settings:
        what = say("index") if name == INDEX else shown[name]
        if action is Action.READ:
            phrases.append(say("read {what}", what=what))
        elif action is Action.BRING:
            phrases.append(say("{what} under it", what=what))
        else:
            phrases.append(say("hairline to {what}", what=what))
    return "; ".join(phrases) + "."


def short_form_explained(is_round: bool) -> str:
    if is_round:
        return say("“Under it” means: turn the disc until that value is under the hairline.")
    return say("“Under it” means: move the slide until that value is under the hairline.")
