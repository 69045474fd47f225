"""The sheet that shows a working on any slide rule."""

from collections.abc import Mapping, Sequence

from nomograms.claims.step import Step
from nomograms.drawing.page.notes import Note, in_blocks
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.slide_rule.rule import SlideRule
from nomograms.drawing.slide_rule.view import draw_poses
from nomograms.language import say

_STEPS_IN_A_BLOCK = 4


def rule_picture(
    title: str, formula: str, rule: SlideRule, captions: Mapping[str, Sequence[str]], steps: Sequence[Step], words: Note
) -> Plate:
    figure = draw_poses(
        rule, captions, [(number, step.pose) for number, step in enumerate(steps, start=1) if step.pose]
    )
    purpose = say("The rule at each setting. The frames are the cursors; each number points to where its step looks.")
    notes = in_blocks(words, _STEPS_IN_A_BLOCK)
    return Plate(title, formula, purpose, figure, notes, stands=((0.5, 0.0), (1.0, 0.0)))
