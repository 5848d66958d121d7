"""What the name, literal, keyword or operator under the pointer is."""

from typing import NamedTuple

from ferrule.diagnostics.catalogue import RULES, STRICT, STRICT_EXPLANATION
from ferrule.ide import keyword_docs
from ferrule.ide.cursor import LITERALS, Cursor
from ferrule.ide.declaration_text import (
    declaration_text,
    documentation_of,
    local_text,
    module_documentation,
    module_name,
    record_header,
    whole_range,
    written,
)
from ferrule.ide.markup import Block, Code, Documentation, Quoted, quoted_list, with_code_spans
from ferrule.ide.occurrences import (
    AnonymousField,
    BuiltinMember,
    Occurrence,
    occurrences_at,
    type_at,
)
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import ErrorSet
from ferrule.semantic.model.members import fields_of, result_parts, variants_of
from ferrule.semantic.model.refinements import base_of
from ferrule.semantic.model.symbols import (
    Field,
    FunctionSymbol,
    InvalidSymbol,
    Local,
    Module,
    Symbol,
    TypeParameter,
    TypeSymbol,
)
from ferrule.semantic.model.types import BOOL, HOLDS_UNKNOWN, UNKNOWN, IntegerType
from ferrule.semantic.ownership.copying import verdict_on
from ferrule.semantic.reachability.facts.excuses import values_at
from ferrule.semantic.reachability.summary import MatchSummary
from ferrule.source.printable import shortened
from ferrule.syntax import ast

_PUNCTUATED = (
    ast.Binary,
    ast.Unary,
    ast.Range,
    ast.Call,
    ast.Index,
    ast.Parenthesized,
    ast.ArrayLiteral,
    ast.RepeatLiteral,
    ast.RecordLiteral,
)


class Hover(NamedTuple):
    start: int
    end: int
    """Relative to the item."""
    blocks: list[Block]


def hover(cursor: Cursor) -> Hover | None:
    for explain in (_lint, _name, _literal, _wildcard, _keyword, _punctuation):
        if (found := explain(cursor)) is not None and found.blocks:
            return found
    return None


def _lint(cursor: Cursor) -> Hover | None:
    for name, _, _ in cursor.item.parsed.allowances:
        rule = RULES.get(name.text.replace("_", "-"))
        explanation = STRICT_EXPLANATION if name.text == STRICT else rule and rule.explanation
        if explanation and name.start <= cursor.offset <= name.end:
            return Hover(name.start, name.end, [Code(name.text), Documentation(explanation)])
    return None


def _name(cursor: Cursor) -> Hover | None:
    occurrences = occurrences_at(cursor)
    if not occurrences:
        return None
    occurrence, analysis = occurrences[0], cursor.analysis
    name, target = occurrence.name, occurrence.target
    type = type_at(analysis, occurrence) or UNKNOWN
    blocks: list[Block] = []
    documentation = ""
    if isinstance(target, Module):
        blocks, documentation = [Code(module_name(target))], module_documentation(target)
    elif isinstance(target, BuiltinMember):
        is_clone = target.name == "clone"
        result = analysis.type_of(occurrence.grandparent)
        blocks = [
            Code(
                f"clone() -> {result}"
                if is_clone
                else f"{target.name}: {type}{_here(cursor, occurrence)}"
            )
        ]
        documentation = keyword_docs.MEMBERS.get(target.name, "")
    elif isinstance(target, AnonymousField):
        blocks = [Code(f"{target.name}: {type}{_here(cursor, occurrence)}")]
    elif target is not None:
        blocks, documentation = _symbol(cursor, occurrence, target), documentation_of(target)
    elif isinstance(occurrence.parent, ast.Effects) and name.text in keyword_docs.EFFECTS:
        blocks, documentation = [Code(f"effects [{name.text}]")], keyword_docs.EFFECTS[name.text]
    field = occurrences[-1].target
    if isinstance(field, Field) and field.name == name.text:
        documentation = documentation or documentation_of(field)
    if isinstance(target, TypeSymbol):
        blocks += _ownership(analysis, occurrence, target)
    if documentation:
        blocks.append(Documentation(documentation))
    return Hover(name.start, name.end, blocks)


def _ownership(analysis: Analysis, occurrence: Occurrence, symbol: TypeSymbol) -> list[Block]:
    """Whether the type copies or moves, with the arguments that it is written with here."""
    parent = occurrence.parent
    type = analysis.type_of(parent) if isinstance(parent, ast.NamedType) else symbol.type
    if type is None or type.contents & HOLDS_UNKNOWN:
        return []
    pieces = f"{verdict_on(type)}.".split("`")
    return [[Quoted(each) if at % 2 else each for at, each in enumerate(pieces) if each]]


def _symbol(cursor: Cursor, occurrence: Occurrence, symbol: Symbol) -> list[Block]:
    analysis = cursor.analysis
    if isinstance(symbol, Local):
        return _local(cursor, occurrence, symbol)
    if isinstance(symbol, InvalidSymbol):
        return [Code(symbol.name), ["Its declaration has an error, or can't be checked."]]
    if isinstance(symbol, TypeParameter):
        return [Code(symbol.name), ["A type parameter."]]
    text = declaration_text(symbol)
    if isinstance(symbol, Field) and not isinstance(occurrence.parent, ast.FieldInitializer):
        text = f"{symbol.name}: {type_at(analysis, occurrence) or symbol.type}"
        text += _here(cursor, occurrence)
    blocks: list[Block] = [Code(text)]
    if isinstance(symbol, FunctionSymbol):
        blocks += _function_notes(analysis, occurrence, symbol)
    elif isinstance(symbol, TypeSymbol) and isinstance(symbol.type, ErrorSet):
        joined = [each.name for each in symbol.type.variants if each.owner is not symbol]
        blocks += [["Holds ", *quoted_list(joined), "."]] if joined else []
    module = symbol.item.module
    if module is not cursor.item.module and module is not module.prelude:
        blocks.append(["From ", Quoted(module_name(module)), "."])
    return blocks


def _local(cursor: Cursor, occurrence: Occurrence, local: Local) -> list[Block]:
    analysis = cursor.analysis
    if occurrence.name in analysis.unwrapped:
        type = analysis.refined_type_of(occurrence.name)
        narrowed = Code(local_text(local, type) + _here(cursor, occurrence))
        return [
            narrowed,
            ["Declared as ", Quoted(str(local.type)), ", and known to hold a value here."],
        ]
    text, here = local_text(local, local.type), _values_here(cursor, occurrence)
    declared = Cursor(cursor.item, cursor.parsed, local.start)
    has_one_binder = not any(isinstance(node, ast.OrPattern) for node in declared.path)
    for binder in occurrences_at(declared)[:1] if has_one_binder else ():
        is_plain = isinstance(binder.parent, ast.NamePattern | ast.BindingPattern)
        reaching = _reaching(declared, binder.parent) if is_plain else None
        if reaching is not None and here in (None, reaching):
            return [Code(text), _reached_by(reaching)]
    remaining = local.remaining() if local.remaining else None
    variants = variants_of(local.type)
    if remaining and len(remaining) < len(variants) and len(here or remaining) == len(remaining):
        names = [variant.name for variant in variants if variant in remaining]
        return [Code(text), ["Narrowed to ", *quoted_list(names), "."]]
    return [Code(text + _as_suffix(here))]


def _here(cursor: Cursor, occurrence: Occurrence) -> str:
    return _as_suffix(_values_here(cursor, occurrence))


def _as_suffix(values: list[str] | None) -> str:
    return f", here {' | '.join(values)}" if values else ""


def _values_here(cursor: Cursor, occurrence: Occurrence) -> list[str] | None:
    """What the facts leave to an integer or a union that is read or declared here."""
    node: ast.Expression = occurrence.name
    parent = occurrence.parent
    if isinstance(parent, ast.FieldAccess) and parent.field is node:
        node, parent = parent, occurrence.grandparent
    target = occurrence.target
    type = type_at(cursor.analysis, occurrence) or (
        target.type if isinstance(target, Local) else None
    )
    is_assigned = isinstance(parent, ast.Assignment) and parent.target is node
    has_cases = type is not None and bool(whole_range(base_of(type)) or variants_of(type))
    return values_at(cursor.analysis, node) if has_cases and not is_assigned else None


def _function_notes(
    analysis: Analysis, occurrence: Occurrence, symbol: FunctionSymbol
) -> list[Block]:
    notes: list[Block] = []
    for node in (occurrence.name, occurrence.parent, occurrence.grandparent):
        arguments = analysis.instantiations.get(node) if isinstance(node, ast.Expression) else None
        if arguments and symbol.signature and list(arguments) == symbol.signature.type_parameters:
            pairs = [f"{parameter.name} = {type}" for parameter, type in arguments.items()]
            notes.append(["Here, ", *quoted_list(pairs), "."])
            break
    signature = symbol.signature
    if signature and signature.has_error_clause and symbol.declaration.signature.error is None:
        error = str(signature.type.result.parts[1])
        notes.append(["May fail with ", Quoted(error), ", its file's default error."])
    return notes


def _literal(cursor: Cursor) -> Hover | None:
    node = cursor.path[-1] if cursor.path else None
    if not isinstance(node, LITERALS) or node not in cursor.analysis.types:
        return None
    type = cursor.analysis.types[node]
    blocks: list[Block] = [Code(str(type))]
    if isinstance(node, ast.IntegerLiteral) and isinstance(type, IntegerType):
        if type.minimum <= node.value <= type.maximum and not 0 <= node.value < 10:
            bits = node.value % (1 << type.bits)
            blocks.append([Quoted(f"{node.value} = 0x{bits:X} = 0b{bits:_b}")])
    elif isinstance(node, ast.CharacterLiteral) and len(node.value) == 1:
        blocks.append([f"U+{ord(node.value):04X}"])
    return Hover(node.start, node.end, blocks)


def _wildcard(cursor: Cursor) -> Hover | None:
    node = cursor.path[-1] if cursor.path else None
    if not isinstance(node, ast.WildcardPattern):
        return None
    blocks: list[Block] = [Code(f"_: {cursor.analysis.refined_type_of(node)}")]
    if (reaching := _reaching(cursor, node)) is not None:
        blocks.append(_reached_by(reaching))
    return Hover(node.start, node.end, blocks)


def _reaching(cursor: Cursor, pattern: ast.Node) -> list[str] | None:
    """What the earlier arms leave for a `_` or a binding of a `match`, if that is worth saying."""
    site = next((n for n in reversed(cursor.path) if n in cursor.analysis.site_of), None)
    if not isinstance(site, ast.Match) or not isinstance(pattern, ast.Pattern):
        return None
    summary = MatchSummary(cursor.analysis, site)
    if pattern in summary.site.patterns:
        left = summary.left_for(summary.site.patterns.index(pattern))
        return summary.reaching(pattern) if left is None else left
    reaching = summary.reaching(pattern)
    return reaching if reaching is not None and _is_narrower(cursor, pattern, reaching) else None


def _reached_by(values: list[str]) -> Block:
    return ["Reached by ", *quoted_list(values), "."] if values else ["No value gets here."]


def _is_narrower(cursor: Cursor, pattern: ast.Pattern, reaching: list[str]) -> bool:
    """It would be noise to say of a field's binding that any value reaches it."""
    type = cursor.analysis.type_of(pattern)
    if whole := whole_range(type):
        return reaching != [whole]
    return len(reaching) < (2 if type is BOOL else len(variants_of(type)))


def _keyword(cursor: Cursor) -> Hover | None:
    start, end = cursor.word
    word = cursor.code[start:end]
    node = cursor.path[-1] if cursor.path else None
    if word not in keyword_docs.KEYWORDS or isinstance(node, ast.Name):
        return None
    analysis = cursor.analysis
    blocks: list[Block] = []
    if word == "match" and isinstance(node, ast.Match | ast.MatchBranch):
        summary = MatchSummary(analysis, node) if node in analysis.site_of else None
        if summary and (sentences := summary.describe()):
            subject = written(cursor.parsed, node.subject.start, node.subject.end)
            head = Code(f"{shortened(subject)}: {summary.site.refined_type}")
            return Hover(start, end, [head, *map(with_code_spans, sentences)])
    if isinstance(node, ast.Check | ast.MapError | ast.Ok | ast.Err | ast.Closure):
        if node.start == start and (type := analysis.type_of(node)) is not UNKNOWN:
            blocks.append(Code(str(type)))
        parts = (
            result_parts(analysis.types.get(node.value)) if isinstance(node, ast.Check) else None
        )
        if parts:
            errors = variants_of(parts[1]) if isinstance(parts[1], ErrorSet) else []
            names = [error.name for error in errors] or [str(parts[1])]
            blocks.append(["May return ", *quoted_list(names), "."])
    return Hover(start, end, [*blocks, Documentation(keyword_docs.KEYWORDS[word])])


def _punctuation(cursor: Cursor) -> Hover | None:
    """An operator or a bracket gives its expression's type, and `..` the fields that it skips."""
    node = cursor.path[-1] if cursor.path else None
    code, offset, analysis = cursor.code, cursor.offset, cursor.analysis
    if node is None or not code[offset : offset + 1].strip() or node not in analysis.types:
        return None
    type = analysis.types[node]
    if isinstance(node, ast.ConstructorPattern) and node.has_rest:
        rest = code.rfind("..", node.start, node.end)
        named = {field.name.text for field in node.fields}
        fields = fields_of(type, analysis.variants.get(node))
        skipped = {name: field for name, field in fields.items() if name not in named}
        if skipped and rest <= offset < rest + 2:
            return Hover(rest, rest + 2, [["Skips:"], Code(record_header("", skipped).wrapped())])
    if isinstance(node, _PUNCTUATED) and type is not UNKNOWN:
        return Hover(node.start, node.end, [Code(str(analysis.refined_type_of(node)))])
    return None
