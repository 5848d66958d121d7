"""Helpers for the tests of editor features."""

from ferrule.ide.cursor import cursor_at
from ferrule.source.edits import Edit, apply_edits
from tests.support import fixture

SHAPES = """
/// A plane figure.
type Shape =
  /// A round one.
  | Circle {
    /// From the centre to the edge.
    radius: f64
  }
  | Rect { width: f64, height: f64 }
  | Dot;
type Point = { x: i32, y: i32 };
"""


def at_cursor(main, others=None):
    """The fixture, and the cursor at its `$0`."""
    found = fixture(main, others)
    return found, cursor_at(found.document, found.offset)


def marked(text, spans):
    """The text with each span in « and »."""
    edits = [Edit(at, at, mark) for span in spans for at, mark in zip(span, "«»", strict=True)]
    return apply_edits(text, edits)


def unmarked(text):
    return text.replace("«", "").replace("»", "")
