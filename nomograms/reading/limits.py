"""The limits on a file's size. Work is counted before it is done, since a small file can hold gigabytes."""

from msgspec import Struct

from nomograms.errors import FileError

MOST_MARKS = 300_000  # segments and letters in one file
DEEPEST_NESTING = 64


class Budget(Struct):
    """What a whole file may still hold."""

    limit: int = MOST_MARKS
    of_what: str = "lines and letters"
    spent: int = 0

    def spend(self, count: int) -> None:
        self.spent += count
        if self.spent > self.limit:
            raise FileError(f"it holds more than the limit of {self.limit} {self.of_what}. Give one chart at a time.")


def check_nesting(depth: int, of_what: str) -> None:
    if depth > DEEPEST_NESTING:
        raise FileError(f"its {of_what} nest deeper than the limit of {DEEPEST_NESTING}. Flatten them first.")
