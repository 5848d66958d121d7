from ferrule.formatter.formatting import formatting_edits
from ferrule.project.workspace import Workspace
from ferrule.source.edits import apply_edits


def formatted(text):
    return apply_edits(text, formatting_edits(Workspace().open("untitled:a", text)))
