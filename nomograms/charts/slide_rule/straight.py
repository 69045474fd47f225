"""A general slide rule as a straight kit."""

import math
from functools import cached_property

from nomograms.charts.slide_rule.gauge_marks import end_label_mm, marks_with_room
from nomograms.charts.slide_rule.look import ROW_MM, TICK_MM, Look
from nomograms.charts.slide_rule.scales import straight_ends
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.tracks import track_of
from nomograms.claims.claim import Part, Readings
from nomograms.claims.measured import Measured
from nomograms.claims.rule import MeasuredRule, parts_of, row_captions
from nomograms.claims.rule_fit import fit_readings, strip_statements
from nomograms.claims.words import Caption, Statement
from nomograms.drawing.disc.view import DiscViews
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.slide_rule.faces import NUMERALS, ROW_NAMES, draw_faces
from nomograms.drawing.slide_rule.kit import Kit, lay_out_kit, with_section
from nomograms.drawing.slide_rule.look import RuleLook, choose_rule_look
from nomograms.drawing.slide_rule.rule import SlideRule
from nomograms.drawing.slide_rule.track import Track
from nomograms.drawing.slide_rule.view import RuleViews
from nomograms.drawing.text.lettering import RIGHT, Lettering, Text
from nomograms.structs import replace

STANDARD_MM = 250.0
_HINTS = Lettering(1.8, Ink.NOTE, width=0.82)
_HINT_MM = 1.6  # from a scale's line to the middle of its hint, which stands level with the ticks
_HINT_REACH_MM = 1.0
_SPACE_MM = 0.9  # from a name or a hint to the end of its piece; with more, a rule of 250 mm would not fit A4
_NAME_SPACE_MM = 1.6  # from a name to the first numeral
_HINT_SPACE_MM = 1.8  # from the end of a scale to its hint
_TRACK_GAP_MM = 1.5
_SLIDE_GAP_MM = 2.0  # holds the slide's name


class Straight(Shape):
    @cached_property
    def rule(self) -> SlideRule:
        assert self.look.straight
        upper, slide, lower = (
            [self.tracks[name] for name in part]
            for part in (self.arrangement.upper, self.arrangement.slide, self.arrangement.lower)
        )
        # The upper half of the slide's scales hang from its upper edge. A single one faces its partner.
        hanging = len(slide) // 2 if len(slide) > 1 else int(self.pair[1] in self.arrangement.upper)
        return SlideRule(self.length_mm, upper[::-1], slide[:hanging], slide[hanging:][::-1], lower, self.look.straight)

    def views(self, title: str) -> RuleViews:
        marked = {piece.name: Drawing() for piece in self.rule.faces}
        for piece in self.rule.faces:
            for each in self._marked(piece.scales):
                each.draw(marked[piece.name], is_ring=False)
            for scale in piece.scales:
                if hint := self.kinds[scale.name].hint:
                    marked[piece.name].write(Text.at(self._hint_end(scale), hint, _HINTS, RIGHT))
        faces = draw_faces(self.rule, title, self.rows, marks_indices=False, marked=marked)
        return RuleViews(self.rule, faces, self.rows)

    def kit(self, views: RuleViews | DiscViews) -> Kit:
        kit = lay_out_kit(self.rule, views.faces)
        return replace(kit, assembly=with_section(kit.assembly))

    def _assembled(self, measured: Measured) -> MeasuredRule:
        return MeasuredRule(self.rule, measured)

    def fit_readings(self, measured: Measured) -> list[Readings]:
        return fit_readings(self.rule, measured)

    def statements(self) -> list[Statement]:
        return strip_statements(self.rule)

    def _pieces(self) -> list[Part]:
        """Those with scales come first, so that the verifier cannot take one of them for a bare piece of its size."""
        return sorted(parts_of(self.rule), key=lambda part: not part.scales)

    def _names(self) -> list[Caption]:
        hints = [
            Caption.label(scale.name, part.name, hint, self._hint_end(scale), _HINT_REACH_MM)
            for part in self._pieces()
            for scale in part.scales
            if (hint := self.kinds[scale.name].hint)
        ]
        return [*row_captions(self.rule, self.row_names), *hints]

    def _hint_end(self, scale: Scale) -> Floats:
        lows = floats([scale.low])
        y_mm = (scale.law(lows) + _HINT_MM * scale.tick_directions(lows))[0, 1]
        return floats([self.length_mm + self.rule.look.right_mm - _SPACE_MM, y_mm])

    def _chosen_look(self) -> Look:
        specification = self.specification
        length_mm = specification.length_mm or STANDARD_MM * specification.scale
        in_gon = specification.angles.in_gon
        marks = {name: marks_with_room(kind, length_mm, in_gon) for name, kind in self.kinds.items()}
        ends = {name: straight_ends(kind, length_mm) for name, kind in self.kinds.items()}
        tracks = [track_of(kind, length_mm, ends[name]) for name, kind in self.kinds.items()]
        return Look(
            str(self.arrangement),
            length_mm,
            ends,
            {name: labels for name, labels in marks.items() if labels},
            straight=self._rule_look(tracks, length_mm),
        )

    def _rule_look(self, tracks: list[Track], length_mm: float) -> RuleLook:
        """With just the room at each end that its scales need."""
        names_end_mm = min(_numerals_span_mm(track)[0] for track in tracks) - _NAME_SPACE_MM
        longest_name_mm = max(ROW_NAMES.length_mm(name) for names in self.row_names.values() for name in names)
        left_mm = round(longest_name_mm + _SPACE_MM - names_end_mm, 1)
        end_mm = max(max(_numerals_span_mm(track)[1], self._hinted_end_mm(track)) for track in tracks) + _SPACE_MM
        return replace(
            choose_rule_look(self.specification.has_plain_pieces),
            left_mm=left_mm,
            right_mm=math.ceil(left_mm + end_mm) - left_mm - length_mm,  # the strips are whole millimetres long
            names_end_mm=round(names_end_mm, 1),
            slide_gap_mm=_SLIDE_GAP_MM,
            tick_mm=TICK_MM,
            row_mm=ROW_MM,
            track_gap_mm=_TRACK_GAP_MM,
        )

    def _hinted_end_mm(self, track: Track) -> float:
        end_mm = float(track.position_mm(floats([track.low, track.high])).max())
        kind = self.kinds[track.name]
        return end_mm + end_label_mm(kind) + _HINT_SPACE_MM + _HINTS.length_mm(kind.hint)


def _numerals_span_mm(track: Track) -> tuple[float, float]:
    """From where to where the numerals at a track's ends reach."""
    edges_mm = []
    for end in (exact(track.low), exact(track.high)):
        half_mm = max(NUMERALS.length_mm(row.write(end, track.quantity.steps)) for row in track.numberings) / 2
        place_mm = float(track.position_mm(floats(end)))
        edges_mm += [place_mm - half_mm, place_mm + half_mm]
    return min(edges_mm), max(edges_mm)
