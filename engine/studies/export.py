"""A study's results as an Excel workbook and as an HTML report."""

import pandas as pd

from engine.exports.html import Block, Chapter, render_report
from engine.exports.workbook import tables_to_workbook
from engine.studies import tables, wording
from engine.studies.charts import difference_figures, trade_off_figures
from engine.studies.results import Results
from engine.studies.savings import waterfall
from engine.studies.savings.chart import waterfall_figure


def study_workbook(results: Results) -> bytes:
    study, details = results.study, tables.details(results)
    lines = [study.name, study.definition.question(), *wording.notes(results), *wording.findings(results)]
    lines += [*wording.method(results), *(f"{each.title}: {each.note}" for each in details if each.note)]
    sheets = {
        "About": pd.DataFrame({"Study": lines}),
        **{detail.title: detail.table for detail in details},
        "Means": tables.mean_table(results),
        "Differences": tables.difference_table(results),
        "Runs": tables.run_table(results),
    }
    numbers = [detail.numbers for detail in details if detail.numbers is not None]
    if numbers:
        sheets["As numbers"] = pd.concat(numbers)
    return tables_to_workbook(
        sheets | ({"Failed runs": tables.failure_table(results)} if results.failures else {})
    )


def savings_sections(results: Results, *, with_basis: bool = False) -> list[Chapter]:
    """The waterfall, if this study has one by now. A report on something else needs its basis too."""
    if not (results.study.definition.is_waterfall and waterfall.waterfall(results)):
        return []
    blocks: list[Block] = [waterfall.headline(results), waterfall_figure(results), waterfall.HOW_TO_READ]
    blocks.append(waterfall.meaning_table(results))
    if with_basis:
        basis = [waterfall.own_plans(results.study), *wording.assumptions(results.study)]
        blocks += [waterfall.step_table(results), " ".join([*basis, *wording.cautions(results)])]
    return [Chapter(waterfall.TITLE, blocks)]


def study_report(results: Results) -> str:
    study = results.study
    details = [
        Chapter(each.title, [tables.as_text(each.table), *filter(None, [each.note])])
        for each in tables.details(results)
    ]
    sections = savings_sections(results)
    if sections:
        sections += details
    elif results.can_compare:
        sections = [
            Chapter(study.definition.question(), wording.findings(results)),
            *(Chapter(f"Plans for {week}", [chart]) for week, chart in trade_off_figures(results).items()),
            *details,
            Chapter(
                f"Against the baseline: {results.baseline}",
                [tables.overview_table(results), *difference_figures(results), wording.CHART_KEY],
            ),
        ]
    sections += [
        Chapter("How this was measured", wording.method(results)),
        Chapter("Means", [tables.as_text(tables.mean_table(results))], folded=True),
        Chapter("Every run", [tables.as_text(tables.run_table(results))], folded=True),
    ]
    if results.failures:
        sections.append(Chapter("Failed runs", [tables.failure_table(results)]))
    return render_report(study.name, wording.notes(results), sections)
