"""Helpers for the tests of editor features."""

from ferrule.ide.cursor import cursor_at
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
