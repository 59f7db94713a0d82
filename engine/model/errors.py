"""How bad input is reported."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

LONGEST_VALUE = 200  # characters of a user's text in a message
LONGEST_MESSAGE = 2000


@dataclass(frozen=True, slots=True)
class Problem:
    """One thing that is wrong with the input, where it stands, and what to do about it."""

    message: str
    remedy: str = ""
    file: str = ""
    row: int | None = None  # as a spreadsheet numbers it
    column: str = ""
    value: str | None = None
    label: str = ""  # said in place of `column`, where no file is at hand that has that title

    def __post_init__(self) -> None:
        object.__setattr__(self, "column", abridged(self.column))
        object.__setattr__(self, "value", self.value and abridged(self.value))
        object.__setattr__(self, "message", abridged(self.message, LONGEST_MESSAGE))
        object.__setattr__(self, "remedy", abridged(self.remedy, LONGEST_MESSAGE))

    def __str__(self) -> str:
        column = self.label or self.column
        place = [self.file, f"row {self.row}" if self.row else "", column and f"column {column}"]
        place.append("" if self.value is None else f"value {self.value!r}")
        where = ", ".join(filter(None, place))
        return " ".join(filter(None, [where and f"{where}:", self.message, self.remedy]))


class InputError(ValueError):
    """The input cannot be used. Holds every problem that was found."""

    def __init__(self, problems: Problem | Iterable[Problem]) -> None:
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def abridged(text: str, most: int = LONGEST_VALUE) -> str:
    """Without its middle, if it is too long to read."""
    if len(text) <= most:
        return text
    end = most // 4
    return f"{text[: most - end - 1]}…{text[-end:]}"


def first_of_each_kind(problems: Iterable[Problem], most: int) -> Iterator[Problem]:
    """Problems of one file with one remedy are a kind. The rest of each are counted."""
    counts: Counter[tuple[str, str]] = Counter()
    for problem in problems:
        kind = problem.file, problem.remedy
        counts[kind] += 1
        if counts[kind] <= most:
            yield problem
    for (file, remedy), count in counts.items():
        if count > most:
            yield Problem(f"There are {count - most:,} more like these.", remedy, file)


def some(items: Iterable[object], most: int = 10, separator: str = ", ") -> str:
    """The first few, and how many more there are."""
    names = list(map(str, items))
    listed = separator.join(map(abridged, names[:most]))
    return f"{listed} and {len(names) - most:,} more" if len(names) > most else listed


def by_row(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    return tuple(sorted(dict.fromkeys(problems), key=lambda problem: problem.row or 0))
