"""A study's results in sentences, with what a reader must know to weigh them."""

from engine.geo.distances import distance_basis
from engine.studies.answering import own_assumptions, own_findings
from engine.studies.effect_words import variant_sentence
from engine.studies.results import Results
from engine.studies.study import Study
from engine.words.counting import counted
from engine.words.money import RUNNING_COSTS, rates_in_words
from engine.words.times import duration

HOW_TO_READ = (
    "Each difference is between runs with the same week and repeat, and ± gives its 95% interval. Where that "
    "includes zero, the difference may be chance. Of twenty changes that do nothing, "
    "about one still looks real."
)
CHART_KEY = (
    "A dot is one plan, less the baseline's plan of the same week and repeat. A diamond is their mean, with "
    "its 95% interval: filled where the difference is clear, and hollow where it may be chance or comes "
    "from work left undone."
)
NARROW_IT = "More repeats or more effort narrow it down."
SYNTHETIC = "Synthetic weeks with simulated history: no claim about a real carrier."


def findings(results: Results) -> list[str]:
    """The study's own answer, then each variant that clearly differs from the baseline, then the rest."""
    if not results.can_compare:
        return _unserved(results)
    if results.study.definition.is_waterfall:
        return own_findings(results)
    sentences = [*own_findings(results), *_unserved(results)]
    same, lucky, unclear, untold = [], [], [], []
    for variant in results.alternatives:
        differences = {measure: results.effect(variant, measure) for measure in results.main_measures}
        if any(each.is_clear for each in differences.values()):
            sentences.append(variant_sentence(results, variant))
        elif any(each.call == "too few runs" for each in differences.values()):
            untold.append(variant)
        elif all(each.call == "no difference" for each in differences.values()):
            same.append(variant)
        elif results.differ_by_luck(variant):
            lucky.append(variant)
        else:
            unclear.append(variant)
    if same:
        sentences.append(f"No difference: {_listed(same)}.")
    if lucky:
        sentences.append(
            "Either fleet has the trucks for the better plan, so the difference is luck and not the "
            f"fleet's: {_listed(lucky)}."
        )
    if unclear:
        sentences.append(f"Too small to tell from chance, which may hide a real effect: {_listed(unclear)}.")
    if untold:
        sentences.append(f"Too few runs to tell a difference from chance: {_listed(untold, 3)}.")
    return list(dict.fromkeys(sentences))


def cautions(results: Results) -> list[str]:
    study, lines = results.study, []
    if len(study.variant_names) == 1:
        lines.append("The only variant is the baseline, so there is nothing to compare. Try other values.")
    hurried = sum(outcome.hurried for outcome in results.outcomes.values())
    if hurried:
        lines.append(
            f"In {hurried} of {counted(len(results.outcomes), 'run')} the effort ran out before the plan "
            "had settled. Such plans use too many trucks, and their differences may "
            "mislead. Give each run more effort."
        )
    for variant in results.variants:
        broken = sum(run.measures["violations"] > 0 for run in results.outcomes_of(variant).values())
        if broken:
            lines.append(f"{variant}: a rule is broken in {counted(broken, 'plan')}. Open one to see which.")
    for week, variants in zip(study.weeks, study.variants, strict=True):
        new_places = any(variant.locations.keys() - week.locations.keys() for variant in variants)
        if new_places and week.roads and not week.settings.travel.network:
            lines.append(
                "New places are not in the distance table, so trips to them are straight lines times the "
                "detour factor. Set that factor to match your roads, or they will look too short."
            )
    return list(dict.fromkeys(lines))


def method(results: Results) -> list[str]:
    """How the runs were made and compared."""
    lines = [HOW_TO_READ]
    if results.study.from_baseline:
        lines.append("All variants go on from one plan of the baseline, which gets the same further effort.")
    if not results.scores_compare:
        lines.append(
            "These variants are not scored alike, so they are compared on euros, km, trucks and hours."
        )
    return lines


def basis(study: Study) -> list[str]:
    """What the figures rest on."""
    weeks = study.weeks
    return [
        _listed([week.name for week in weeks]),
        effort_in_words(study),
        f"Distances: {'; '.join(dict.fromkeys(map(distance_basis, weeks)))}",
    ]


def assumptions(study: Study) -> list[str]:
    return [*own_assumptions(study), RUNNING_COSTS, rates_in_words(study.rates)]


def effort_in_words(study: Study) -> str:
    options = study.options
    effort = [f"{options.seconds:g} s"] if options.seconds else []
    effort += [] if options.iterations is None else [counted(options.iterations, "iteration")]
    return f"{counted(len(study.seeds), 'repeat')}, {' or '.join(effort)} a run"


def notes(results: Results) -> list[str]:
    """What stands under the title of every export."""
    synthetic = [SYNTHETIC] if any(week.synthetic for week in results.study.weeks) else []
    made, runs = len(results.outcomes), len(results.study.runs)
    unfinished = [f"Unfinished: {made:,} of {counted(runs, 'run')} done."] if made < runs else []
    return [*basis(results.study), *assumptions(results.study), *synthetic, *unfinished, *cautions(results)]


def roughly(seconds: float) -> str:
    if seconds < 90:
        return f"about {max(5, 5 * round(seconds / 5))} s"
    return f"about {duration(round(seconds / 60))}"


def _unserved(results: Results) -> list[str]:
    """Whether or not the noise could explain them: requests that are left out flatter every other figure."""
    lines = []
    for variant in results.variants:
        counts = results.runs["stranded"][results.runs["variant"] == variant]
        short = [round(count) for count in counts if count]
        if short:
            span = f"{min(short)} to {max(short)}" if min(short) < max(short) else short[0]
            lines.append(f"{variant}, {span} in {len(short)} of {counted(len(counts), 'run')}")
    return (
        [f"Requests left unserved, whose costs and km are in no figure: {'; '.join(lines)}."] if lines else []
    )


def _listed(names: list[str], most: int = 6) -> str:
    return "; ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
