"""How each kind of figure is rounded, on every page and in every sentence. Files keep more decimals."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Rounding:
    decimals: int
    is_share: bool = False  # runs from 0 to 1, and is written in per cent

    def text(self, value: float, *, signed: bool = False) -> str:
        """Such as "1,250", "−0.5" or "95.3%". What rounds to zero has no sign, and the unknown is a dash."""
        if math.isnan(value):
            return "–"
        size = format(abs(value), self.spec)
        if size == format(0, self.spec):
            return size
        if value < 0:
            return f"−{size}"
        return f"+{size}" if signed else size

    def rounded(self, value: float) -> float:
        """For a table's cell. Left to itself, a browser would show 0.25 as 0.3 where `text` says 0.2."""
        return round(float(value), self.decimals + 2 if self.is_share else self.decimals)

    @property
    def spec(self) -> str:
        """For `format`, and for Plotly."""
        return f".{self.decimals}%" if self.is_share else f",.{self.decimals}f"

    @property
    def printf(self) -> str:
        """For a column in Streamlit, which holds a share as 0 to 100."""
        return f"%.{self.decimals}f%%" if self.is_share else f"%,.{self.decimals}f"


COUNT = Rounding(0)
EUROS = Rounding(0)
KM = Rounding(0)
KG = Rounding(0)
SCORE = Rounding(0)
HOURS = Rounding(1)
SHIFT_HOURS = Rounding(2)  # beside a limit, where a minute counts
MANY_PER_REQUEST = Rounding(1)  # such as km
FEW_PER_REQUEST = Rounding(3)  # such as trucks, or hours late
SHARE = Rounding(1, is_share=True)
CHANCE = Rounding(0, is_share=True)  # and the spread of delays, which is as uncertain
