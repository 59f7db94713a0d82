"""A replay as a planner says it."""

from engine.model import Week
from engine.model.settings import Delays
from engine.review.replay.outcome import GRACE, REDUCED_REST, Replay, StopRisk
from engine.review.replay.spreads import FEWEST
from engine.words.counting import counted
from engine.words.rounding import CHANCE, COUNT
from engine.words.times import duration

WORTH_WATCHING = 0.25  # the chance of being late or missed from which a stop is named; our choice
DEFINITIONS = (
    f"Late is over {GRACE} minutes after the window. Missed is that much past the category's limit or the "
    f"site's closing. A shift runs over if it lasts {duration(REDUCED_REST)} longer than allowed."
)
NO_ESTIMATE = (
    f"The spreads cannot be estimated: that takes a history of {FEWEST} stops or more, with end times that "
    "differ from the planned ones."
)


def is_doubtful(risk: StopRisk) -> bool:
    return max(risk.late_chance, risk.missed_chance) >= WORTH_WATCHING


def outlook(replay: Replay) -> str:
    late, missed, over = map(COUNT.text, (replay.late_stops, replay.missed_stops, replay.shifts_over))
    return (
        f"With everyday delays, expect {late} of {counted(replay.stops, 'stop')} to be "
        f"late and {missed} to be missed, and {over} of "
        f"{counted(replay.shifts, 'shift')} to run over."
    )


def basis(week: Week) -> str:
    """Which delays were simulated, and whose figures those are."""
    own, guess = week.settings.delays, Delays()
    guessed = own.drive_spread == guess.drive_spread, own.stop_spread == guess.stop_spread
    source = {
        (True, True): "Both spreads are our guesses, not measurements.",
        (True, False): "The spread of drives is our guess, not a measurement.",
        (False, True): "The spread of stops is our guess, not a measurement.",
        (False, False): "Both spreads are your own figures.",
    }[guessed]
    drives, stops = CHANCE.text(own.drive_spread), CHANCE.text(own.stop_spread)
    return f"Drives vary by about {drives} and stops by {stops}. {source}"


def slack_words(minutes: int) -> str:
    return f"{duration(minutes)} late" if minutes < 0 else duration(minutes)
