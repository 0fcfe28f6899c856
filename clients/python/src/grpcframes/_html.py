"""Tables for a notebook. Every cell is escaped here, as ids, names and notes may hold anyone's text."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence

from . import v1


def page(summary: str, header: Sequence[str], rows: Iterable[Sequence[object]], notes: Iterable[v1.Note]) -> str:
    body = "".join(_row("td", row) for row in rows)
    items = "".join(f"<li><code>{_text(note.code)}</code> {_text(note.text)}</li>" for note in notes)
    # The two classes keep MathJax from reading dollar signs as mathematics.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p>{_text(summary)}</p>'
        f"<table><thead>{_row('th', header)}</thead><tbody>{body}</tbody></table><ul>{items}</ul></div>")


def _row(tag: str, cells: Iterable[object]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_text(cell)}</{tag}>" for cell in cells) + "</tr>"


def _text(value: object) -> str:
    return html.escape(str(value))
