"""How a network is read, in words. Each argument is a variable's name, or its name with a value."""

from nomograms.language import say


def to_curves(across: str, up: str, curve: str) -> str:
    words = {"across": across, "up": up, "curve": curve}
    return say("Go up from {across} and right from {up}. Where they meet, read {curve} between the curves.", **words)


def to_side(across: str, up: str, curve: str) -> str:
    words = {"across": across, "up": up, "curve": curve}
    return say("Go up from {across} to the curve for {curve}, then left. Read {up}.", **words)


def to_foot(across: str, up: str, curve: str) -> str:
    words = {"across": across, "up": up, "curve": curve}
    return say("Go right from {up} to the curve for {curve}, then down. Read {across}.", **words)


def to_fed_scale(across: str, curve: str) -> str:
    return say("Go up from {first} to the curve for {second}, and then level.", first=across, second=curve)


def from_fed_scale_to_foot(across: str, up: str, curve: str) -> str:
    words = {"across": across, "up": up, "curve": curve}
    return say("Go level from {up} to the curve for {curve}, then down. Read {across}.", **words)


def from_fed_scale_to_curves(across: str, up: str, curve: str) -> str:
    words = {"across": across, "up": up, "curve": curve}
    return say("Go level from {up} and up from {across}. Where they meet, read {curve} between the curves.", **words)
