"""Fix all

Applies every fix in the file that is sure to keep the meaning, again and again until none is left,
as `ferrule check --fix` does. Its kind is `source.fixAll`, which editors can run on save.

    $0type Cell = { row: i32 };

    function cost(cell: Cell, moves: u8) -> i32 {
      if cell == Cell { row: 0 } {
        return 0;
      }
      return match moves {
        0..10 -> 1;
        5 -> 2;
        _ -> 3;
      };
    }

"Fix all that is safe to fix" gives:

    type Cell = { row: i32 };

    function cost(cell: Cell, moves: u8) -> i32 {
      if cell == (Cell { row: 0 }) {
        return 0;
      }
      return match moves {
        0..10 -> 1;
        _ -> 3;
      };
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Changes
from ferrule.ide.actions.trial_edits import TrialEdits
from ferrule.project.autofix import fix_document
from ferrule.project.document import Document
from ferrule.project.safe_fixes import next_fixes
from ferrule.project.workspace import Workspace


def offer(workspace: Workspace, document: Document) -> Iterator[Action]:
    def compute() -> Changes:
        with TrialEdits(workspace) as trial:
            trial.include(document)
            fix_document(workspace, document, unsafe=False)
            return trial.changes()

    if any(next_fixes(document, workspace.diagnostics(document), "safe")):
        yield Action("Fix all that is safe to fix", "source.fixAll", compute, "workspace")
