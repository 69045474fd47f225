"""Intersections worked on the measured rule, against the exact ones."""

import math
from functools import partial

import numpy as np

from nomograms.charts.smetana import words
from nomograms.charts.smetana.tracks import Tracks
from nomograms.charts.smetana.working import Operator
from nomograms.claims.claim import Claim, Readings
from nomograms.claims.hand import Hand, spread
from nomograms.claims.measured import Measured
from nomograms.claims.rule import MeasuredRule, parts_of
from nomograms.drawing.geometry.plane import floats
from nomograms.geodesy.intersection import Arrangement

CASES = 4000
WORST_ARRANGEMENT = 0.003  # of the relative error M; no one would choose a worse


def claim(tracks: Tracks) -> Claim:
    promises = dict.fromkeys(("first difference", "second difference"), "0.1 % at 0.055 mm (Smetana)")
    return Claim(
        parts_of(tracks.rule),
        partial(_procedures, tracks),
        promises,
        look=tracks.rule.look,
        captions=words.captions(tracks),
        statements=words.statements(tracks),
    )


def _procedures(tracks: Tracks, measured: Measured, hand: Hand) -> list[Readings]:
    """Results are in per cent of the exact ones, because a slide rule's error is relative."""
    operator = Operator(tracks, MeasuredRule(tracks.rule, measured), hand)
    mm_per_percent = tracks.decade_mm / math.log(10) / 100
    base_deg, log_length, at_a_deg, at_b_deg = spread(CASES, (0, 360), (1, 3.7), (20, 80), (20, 80))
    side = np.where(np.arange(len(base_deg)) % 8 < 4, 1, -1)
    ra, rb = (base_deg + side * at_a_deg) % 360, (base_deg + 180 - side * at_b_deg) % 360
    north_m, east_m = 10**log_length * np.cos(np.radians(base_deg)), 10**log_length * np.sin(np.radians(base_deg))
    numbers = np.arange(len(ra)) % 4
    usable = Arrangement.numbered(numbers, north_m, east_m, ra, rb).relative_errors()[0] < WORST_ARRANGEMENT
    north_m, east_m, ra, rb, base_deg = (each[usable] for each in (north_m, east_m, ra, rb, base_deg))
    case = Arrangement.numbered(numbers[usable], north_m, east_m, ra, rb)
    working = operator.work(case)

    to_new_m = case.to_new_point_m(north_m, east_m, ra, rb)
    exact_m = np.where(case.cotangent, to_new_m, to_new_m[::-1])
    inputs, whole = {"R from A to B": base_deg, "ra": ra, "rb": rb}, np.full(len(ra), 100.0)
    readings = [
        Readings(name, "%", inputs, 100 * setting.reading / exact, whole, mm_per_percent, 0.05)
        for name, setting, exact in zip(
            ("first difference", "second difference"), (working.product, working.quotient), exact_m, strict=True
        )
    ]

    (sines,) = spread(500, (0.0101, 1))
    angles = np.arcsin(sines) * 2 / np.pi * tracks.right_angle
    read = operator.read(operator.body, hand.place(operator.rule.position_mm(tracks.sin, angles)), sines)
    whole = np.full(len(sines), 100.0)
    return [*readings, Readings("sine", "%", {"R": angles}, floats(100 * read / sines), whole, mm_per_percent)]
