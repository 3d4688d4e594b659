"""How a line's distances and speeds are shown and typed. They are always stored as metric."""

import math
import re
from enum import Enum, auto

from desktop.railway.distance import CHAINS_IN_A_MILE, KM_IN_A_MILE, Convention, kilometres

_KM_IN_A_CHAIN = KM_IN_A_MILE / CHAINS_IN_A_MILE


class Measure(Enum):
    METRIC = auto()
    MILES = auto()

    def distance(self, km: float, *, in_words: bool = False) -> str:
        if self is Measure.METRIC:
            return f"{km:.9g} km"
        exact = abs(km) / _KM_IN_A_CHAIN
        # Distances are kept to the metre, so a whole number of chains is not quite whole.
        whole = round(round(exact) * _KM_IN_A_CHAIN, 3) == abs(km)
        miles, chains = divmod(round(exact, 0 if whole else 2), CHAINS_IN_A_MILE)
        sign = "-" if km < 0 else ""
        if in_words:
            counts = ((miles, "mile"), (round(chains, 2), "chain"))
            return sign + " ".join(f"{n:g} {unit}{'s' if n != 1 else ''}" for n, unit in counts)
        return f"{sign}{miles:.0f}m {'0' if chains < 10 else ''}{round(chains, 2):g}ch"

    def figure(self, km: float) -> str:
        """As it is typed, where the unit goes without saying."""
        return f"{km:.9g}" if self is Measure.METRIC else self.distance(km)

    def rounded(self, km: float) -> float:
        """To the metre, or to the chain."""
        chains = km / _KM_IN_A_CHAIN
        whole = self is Measure.MILES and math.isfinite(km)
        return round(round(chains) * _KM_IN_A_CHAIN if whole else km, 3)

    def speed(self, km_an_hour: float) -> str:
        if self is Measure.METRIC:
            return f"{km_an_hour:g} km/h"
        return f"{round(km_an_hour / KM_IN_A_MILE, 1):g} mph"

    @property
    def speed_unit(self) -> str:
        return "km/h" if self is Measure.METRIC else "mph"

    def read_distance(self, text: str) -> float:
        """A figure with no unit is in this measure, so on a line in miles 3.15 is 3m 15ch."""
        miles = Convention("miles-chains", m_is_miles=True)
        return kilometres(text, Convention("km") if self is Measure.METRIC else miles)

    def reads_two_ways(self, text: str) -> bool:
        """On a line in miles, 1.5 may be a mile and a half, or 1m 50ch."""
        return self is Measure.MILES and bool(re.fullmatch(r"\s*\d*[.,]0*[1-9]\d*\s*", text))

    def read_speed(self, text: str) -> float:
        typed = re.fullmatch(r"\s*([0-9]+(?:[.,][0-9]+)?)\s*(mph|km/?h|kph|)\s*", text.lower())
        if typed is None:
            raise ValueError(f"“{text}” is not a speed")
        in_miles = (typed[2] or self.speed_unit) == "mph"
        return float(typed[1].replace(",", ".")) * (KM_IN_A_MILE if in_miles else 1)
