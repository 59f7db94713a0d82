"""How bad input is reported."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Problem:
    """One thing that is wrong with the input, where it stands, and what to do about it."""

    message: str
    remedy: str = ""
    file: str = ""
    row: int | None = None  # as a spreadsheet numbers it
    column: str = ""
    value: str | None = None

    def __str__(self) -> str:
        place = [self.file, f"row {self.row}" if self.row else "", self.column and f"column {self.column}"]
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


def some(items: Iterable[object], most: int = 10) -> str:
    """The first few, and how many more there are."""
    names = list(map(str, items))
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def by_row(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    return tuple(sorted(dict.fromkeys(problems), key=lambda problem: problem.row or 0))
