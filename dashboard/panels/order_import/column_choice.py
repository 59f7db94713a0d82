"""Which column of an export holds what, for the planner to correct."""

import streamlit as st

from dashboard.text import escape
from engine.charts.text import shortened
from engine.files.sheets.cells import text_of
from engine.files.sheets.table import Table
from engine.orders import ImportMemory
from engine.orders.columns.fields import ORDERS, Vocabulary
from engine.orders.columns.matching import reassigned
from engine.orders.columns.stages import cancelling_fields
from engine.words.counting import counted

_PER_ROW = 4
_MOST_COLUMNS = 200


def ask(export: Table) -> bool:
    """Whether any column is still in question."""
    memory = ImportMemory()
    if not (questions := memory.questions(export)):
        return False
    with st.container(border=True):
        st.markdown(f"**{counted(len(questions), 'column')} to settle**")
        for question in questions:
            examples = _examples(export, question.position)
            st.markdown(escape(f"{question.title} ({examples}): {question.reason}"))
            with st.container(horizontal=True):
                for field in *question.fields, None:
                    label = escape(f"Use as {ORDERS.label(field)}".capitalize()) if field else "Ignore it"
                    if st.button(label, key=f"import_answer:{question.position}:{field}"):
                        matching = reassigned(memory.matching(export), question.position, field)
                        memory.keep_matching(export, matching, decided=[question.position])
                        st.rerun()
    return True


def render(export: Table, vocabulary: Vocabulary, expanded: bool) -> None:
    memory = ImportMemory()
    matching = memory.matching(export, vocabulary)
    fields = {position: name for name, position in matching.items()}
    examples = {position: _examples(export, position) for position in range(len(export.header))}
    shown = [position for position, title in enumerate(export.header) if title or examples[position]][
        :_MOST_COLUMNS
    ]
    # A field that moves to another column must leave its old box, so all boxes are drawn anew.
    version = hash((*export.header, vocabulary.name, *sorted(matching.items())))
    key = f"import_columns:{vocabulary.name}"
    if expanded:
        st.session_state[key] = True
    with st.expander("Columns", key=key, on_change="rerun"):
        st.caption(
            f"{len(matching)} of {len(shown)} are used. Corrections are remembered for exports like this."
        )
        for first in range(0, len(shown), _PER_ROW):
            for cell, position in zip(st.columns(_PER_ROW), shown[first : first + _PER_ROW], strict=False):
                current = fields.get(position, "")
                labels = _choices(export, vocabulary, position, current)
                with cell, st.container(gap="xxsmall"):
                    chosen = st.selectbox(
                        escape(export.header[position] or f"Column {position + 1}"),
                        labels,
                        list(labels).index(current),
                        labels.__getitem__,
                        key=f"import_column:{version}:{position}",
                    )
                    st.caption(escape(examples[position] or "empty"))
                if chosen != current:
                    memory.keep_matching(
                        export, reassigned(matching, position, chosen or None), vocabulary, [position]
                    )
                    st.rerun()


def _choices(export: Table, vocabulary: Vocabulary, position: int, current: str) -> dict[str, str]:
    names = [*vocabulary.labels, *cancelling_fields(export, position), current]
    labels = {name: vocabulary.label(name) for name in names}
    return {"": "Ignore"} | {name: label for name, label in labels.items() if label}


def _examples(export: Table, position: int) -> str:
    values = dict.fromkeys(filter(None, (text_of(row[position]) for row in export.rows[:50])))
    return shortened(" · ".join(list(values)[:3]), 36)
