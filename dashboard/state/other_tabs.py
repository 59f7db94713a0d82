"""Tabs each have their own copy of a plan. One learns here that another has changed theirs."""

from dataclasses import replace

from dashboard import state
from dashboard.state.workspace import Extras, with_news_for
from engine.planning.working.history import Step


def news() -> Step[Extras] | None:
    """The last step of the other tab that was used last."""
    steps = with_news_for(state.current_workspace())
    return steps[-1] if steps else None


@state.in_one_piece()
def decide(step: Step[Extras], take_theirs: bool) -> None:
    """Either way the other plan is not lost: it is in the other tab, or one undo away."""
    space = state.current_workspace()
    if step.working in space.known:  # a second click
        return
    older = with_news_for(space)[:-1]  # the last may have come since the question was asked
    space.known.update(each.working for each in [*older, step])
    if take_theirs:
        extras = replace(step.note, on_board=False, carrier_change=None)
        state.take_step(step.working, "Took the plan of another tab", **vars(extras))
        space.study_plan = None
