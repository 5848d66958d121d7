"""Destructure a record

Takes a record apart where a field is moved out of it, and has the code below use the parts. It
isn't offered where the record can change, or is still used whole. This mends a `strict` lint.

    type Book = { title: String, pages: u16, year: u16 };

    function shelve(title: String) {}

    function file(book: Book) -> u16 {
      shelve($0book.title);
      return book.pages;
    }

"Destructure `book`" gives:

    type Book = { title: String, pages: u16, year: u16 };

    function shelve(title: String) {}

    function file(book: Book) -> u16 {
      const { title, pages, .. } = book;
      shelve(title);
      return pages;
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Problem
from ferrule.ide.actions.validation import quick_fix
from ferrule.semantic.model.members import fields_of, is_record
from ferrule.semantic.model.symbols import Field, Local
from ferrule.source.edits import Edit
from ferrule.source.text import indentation_at, line_start
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants

CODES = ("partial-move",)


def offer(problem: Problem) -> Iterator[Action]:
    analysis, access = problem.analysis, problem.expression
    record = analysis.symbol_of(access.value) if isinstance(access, ast.FieldAccess) else None
    if not isinstance(record, Local) or record.is_mutable or not is_record(record.type):
        return
    # The outermost block that sees the record holds all its later uses.
    blocks = [each for each in problem.path if isinstance(each, ast.Block)]
    block = next((each for each in blocks if each.end <= record.visible_until), None)
    if block is None or not problem.is_intact(block.start, block.end):
        return
    rest = [each for each in children(block) if each.end > problem.offset]
    nodes = [node for each in rest for node in descendants(each)]
    fields, first = fields_of(record.type), rest[0]
    accesses = [
        node
        for node in nodes
        if isinstance(node, ast.FieldAccess)
        and analysis.symbol_of(node.value) is record
        and node.field.text in fields
    ]
    names = [node for node in nodes if isinstance(node, ast.Name)]
    if len(accesses) < sum(analysis.definitions.get(name) is record for name in names):
        return
    # `const name = book.title;` becomes the pattern itself.
    own = _bound_by(first) if isinstance(first, ast.Binding) and first.value is access else None
    labels = {node.field for node in nodes if isinstance(node, ast.FieldAccess)}
    records = [node for node in nodes if isinstance(node, ast.RecordLiteral)]
    labels |= {f.name for each in records for f in each.fields if f.name is not f.value}
    taken = {
        name.text
        for name in names
        if name not in labels and not isinstance(analysis.definitions.get(name), Field)
    }
    bound = {accesses[0].field.text: own} if own else {}
    for field in dict.fromkeys([each.field.text for each in accesses]):
        name = field
        while name in taken or (name != field and name in fields):
            name = f"{record.name}_{name}"
        taken.add(bound.setdefault(field, name))
    parts = [f if bound[f] == f else f"{f}: {bound[f]}" for f in fields if f in bound]
    parts += [".."] if len(parts) < len(fields) else []
    statement = f"const {{ {', '.join(parts)} }} = {record.name};"
    margin = indentation_at(problem.text, first.start)
    starts_line = line_start(problem.text, first.start) + len(margin) == first.start
    edits = [Edit(first.start, first.start, statement + (f"\n{margin}" if starts_line else " "))]
    if own:
        edits, accesses = [Edit(first.start, first.end, statement)], accesses[1:]
    # `title: book.title` becomes the shorthand `title`, unless `{ title }` would be a block.
    entries = {f.value: f for each in records if each.name or each.fields[1:] for f in each.fields}
    for each in accesses:
        name, start = bound[each.field.text], entries.get(each, each).start
        is_short = problem.text[start : each.start] == f"{name}: "
        edits.append(Edit(start if is_short else each.start, each.end, name))
    yield quick_fix(problem, f"Destructure `{record.name}`", edits)


def _bound_by(binding: ast.Binding) -> str | None:
    is_plain = not binding.is_mutable and binding.type is None
    pattern = binding.pattern
    return pattern.name.text if is_plain and isinstance(pattern, ast.BindingPattern) else None
