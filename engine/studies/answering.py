"""What a kind of study says of its results, beyond what every study gets."""

from typing import NamedTuple

import pandas as pd

from engine.studies.definition import Definition
from engine.studies.results import Results
from engine.studies.study import Study


class Detail(NamedTuple):
    """A table that only this kind of study has."""

    title: str
    table: pd.DataFrame
    note: str = ""
    numbers: pd.DataFrame | None = None  # for a workbook, where `table` has figures inside its texts


class Answering(Definition):
    """A kind of study with words or tables of its own."""

    def assumptions(self, study: Study) -> list[str]:
        """What the answer rests on and the variants' names do not tell, such as how places were read."""
        return []

    def details(self, results: Results) -> list[Detail]:
        return []

    def findings(self, results: Results) -> list[str]:
        """Sentences that answer the question, ahead of those that every study gets."""
        return []


def own_assumptions(study: Study) -> list[str]:
    return study.definition.assumptions(study) if isinstance(study.definition, Answering) else []


def own_details(results: Results) -> list[Detail]:
    definition = results.study.definition
    return definition.details(results) if isinstance(definition, Answering) else []


def own_findings(results: Results) -> list[str]:
    definition = results.study.definition
    return definition.findings(results) if isinstance(definition, Answering) else []
