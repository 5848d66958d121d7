"""After a `.`: what a module, a type or a value has, and the postfix templates."""

import re

from ferrule.ide import keyword_docs
from ferrule.ide.actions.rewriting.arms import head as before_brace
from ferrule.ide.completion.patterns import arms_snippet, every_case
from ferrule.ide.completion.suggestion_list import Suggestion, Suggestions, Tier, escaped
from ferrule.ide.cursor import Cursor
from ferrule.ide.declaration_text import documentation_of
from ferrule.semantic.model.members import (
    builtin_fields,
    declared_fields,
    element_type,
    maybe_payload,
    methods_of,
    refined_fields_of,
    result_parts,
    variants_of,
)
from ferrule.semantic.model.symbols import ModuleSymbol, TypeSymbol
from ferrule.semantic.model.types import BOOL, UNIT, UNKNOWN, Type
from ferrule.semantic.names.spelling import Speller
from ferrule.source.edits import Edit
from ferrule.source.text import indentation_at
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants


def add_members(found: Suggestions, trial: Cursor, node: ast.FieldAccess) -> None:
    analysis, base = trial.analysis, node.value
    name = base.field if isinstance(base, ast.FieldAccess) else base
    owner = analysis.definitions.get(name) if isinstance(name, ast.Name) else None
    if isinstance(owner, ModuleSymbol):
        _add_exports(found, owner)
    elif isinstance(owner, TypeSymbol):
        _add_associated(found, owner)
    elif (type := analysis.type_of(base)) is not UNKNOWN:
        _add_of_value(found, type)
        _add_postfixes(found, trial, node, type)
    elif isinstance(base, ast.Name) and owner is None:
        _add_namespaced(found, base.text)


def _add_exports(found: Suggestions, owner: ModuleSymbol) -> None:
    exports = owner.module.exports
    for key, symbol in (exports.types.entries | exports.values.entries).items():
        if "." not in key:
            found.add_symbol(Tier.DECLARED, key, symbol, "value")
    for key, variants in exports.variants.entries.items():
        if key not in exports.types.entries:
            found.add_symbol(Tier.DECLARED, key, variants[0], "value")


def _add_associated(found: Suggestions, owner: TypeSymbol) -> None:
    for variant in variants_of(owner.type):
        found.add_symbol(Tier.WANTED, variant.name, variant, "value")
    _add_namespaced(found, owner.name, owner)


def _add_namespaced(found: Suggestions, namespace: str, owner: TypeSymbol | None = None) -> None:
    """Adds what is declared under a namespace, such as `Vec.new` and `UserId.hasher`."""
    exported = owner.item.module.exports.values.entries if owner else {}
    methods = methods_of(owner.type) if owner and owner.type else {}
    for key, symbol in (exported | found.module.scope.values.entries).items():
        if key.startswith(f"{namespace}.") and symbol.name not in methods:
            found.add_symbol(Tier.DECLARED, symbol.name, symbol, "value")


def _add_of_value(found: Suggestions, type: Type) -> None:
    symbols = declared_fields(type)
    for name, field in refined_fields_of(type).items():
        documentation = documentation_of(symbols.get(name))
        found.add(Tier.LOCAL, Suggestion(name, "field", "", str(field), documentation))
    for name, field in builtin_fields(type).items():
        documentation = keyword_docs.MEMBERS.get(name, "")
        found.add(Tier.LOCAL, Suggestion(name, "field", "", str(field), documentation))
    for name, method in methods_of(type).items():
        found.add_symbol(Tier.DECLARED, name, method, "method")
    call = "" if found.rest_of_line.startswith("(") else "clone()"
    clone = Suggestion("clone", "method", call, f"() -> {type}", keyword_docs.MEMBERS["clone"])
    found.add(Tier.KEYWORD, clone)


def _add_postfixes(found: Suggestions, trial: Cursor, node: ast.FieldAccess, type: Type) -> None:
    """`value.match` becomes `match value { … }`, and so on."""
    value, parent = node.value, trial.path[-3]
    if isinstance(parent, ast.Call | ast.FieldAccess | ast.Index) and parent.start == node.start:
        return  # More of the chain follows.
    if any(
        isinstance(each, ast.StringLiteral) and not trial.parsed.source_of(each).isprintable()
        for each in descendants(value)
    ):
        return  # Indenting the template would change a string that spans lines.
    margin = indentation_at(trial.text, value.start)
    text = escaped(re.sub(rf"(?:\r\n?|\n)(?:{margin})?", "\n", trial.parsed.source_of(value)))
    head = "".join(part if isinstance(part, str) else text for part in before_brace(value))
    is_statement = isinstance(parent, ast.ExpressionStatement | ast.Block)
    end = "" if found.rest_of_line.startswith(";") else ";"
    templates = {}
    if type is not UNIT:
        speller = Speller(trial.analysis, value.start)
        arms = arms_snippet(speller, every_case(trial.analysis, value.start, type), "\t")
        templates["match"] = f"match {head} {{\n\t{arms}\n}}"
    if type is BOOL:
        templates |= {"if": f"if {head} {{\n\t$0\n}}", "not": f"!{text}"}
        templates |= {"while": f"while {head} {{\n\t$0\n}}"} if is_statement else {}
    elif maybe_payload(type) or result_parts(type):
        variant = "Some" if maybe_payload(type) else "ok"
        templates["if"] = (
            f"if match {head} {{\n\t{variant} {{ ${{1:value}} }} -> {{\n\t\t$0\n\t}}\n}}"
        )
        templates |= {"check": f"check {text}"} if variant == "ok" else {}
    if is_statement and element_type(type):
        templates["for"] = f"for ${{1:item}} in {head} {{\n\t$0\n}}"
    if is_statement and type is not UNIT:
        templates |= {word: f"{word} ${{1:name}} = {text}{end}" for word in ("const", "var")}
        templates["return"] = f"return {text}{end}"
    base = trial.item.start
    removal = Edit(base + value.start, base + node.field.start, "")
    for label, snippet in templates.items():
        found.add(
            Tier.BUILTIN, Suggestion(label, "snippet", snippet, f"{label} …", edits=(removal,))
        )
