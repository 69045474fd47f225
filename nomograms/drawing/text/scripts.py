"""The scripts that cannot be set letter by letter from left to right, which is all that a sheet does."""

import re
import unicodedata
from functools import lru_cache

from nomograms.errors import InputError, shortened

_RIGHT_TO_LEFT = ("R", "AL", "RLE", "RLO", "RLI")  # Unicode's bidirectional classes
# The scripts of India, Tibetan, Myanmar, Khmer and Mongolian, whose letters change their order or shape in a word.
_SHAPED = re.compile("[\u0900-\u0dff\u0f00-\u109f\u1780-\u18af]")


@lru_cache(maxsize=4096)
def check_script(text: str) -> None:
    """Refuse a text that would print wrongly."""
    if any(unicodedata.bidirectional(character) in _RIGHT_TO_LEFT for character in text):
        fault = "it is written from right to left, as Hebrew and Arabic are, and would print backwards"
    elif _SHAPED.search(text):
        fault = "its script joins and reorders letters, and they would print one by one"
    else:
        return
    raise InputError(f"Cannot set {shortened(text)}: {fault}. Write it in another script, such as Latin.")
