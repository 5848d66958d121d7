"""Fixes a program as `ferrule check --fix` does, checking what must hold of every rewrite."""

from ferrule.project.autofix import fix_document
from ferrule.source.edits import apply_edits
from ferrule.syntax.skeleton import skeleton_of
from tests.support import fixture


def errors(program):
    return [each for each in program.diagnostics() if each.severity == "error"]


def fixed(text):
    """The text has only foreign forms wrong with it; the result has nothing, and every comment."""
    program = fixture(text)
    text = program.document.text
    assert {each.code for each in errors(program)} == {"foreign-syntax"}, (errors(program), text)
    fix_document(program.workspace, program.document, unsafe=False)
    result = program.document.text
    assert not errors(program), (errors(program), result)
    assert comments_of(result) == comments_of(text), result
    return result


def after_each_fix(text):
    """The text with one fix applied, as in an editor, for each of its fixes."""
    program = fixture(text)
    return [
        apply_edits(program.document.text, fix.edits)
        for each in errors(program)
        for fix in each.fixes
    ]


def comments_of(text):
    return {text[start:end] for start, end in skeleton_of(text).comments}
