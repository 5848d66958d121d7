"""The unknown type passes for anything, so where no error stops the program it hides mistakes."""

from ferrule.diagnostics.catalogue import RULES
from ferrule.semantic.model.symbols import Symbol
from ferrule.semantic.model.types import HOLDS_UNKNOWN
from ferrule.semantic.passes import check_item, verdicts_of


def unexplained_unknowns(analysis):
    """The source of each thing of an unknown type, if neither its item nor one it uses is wrong."""
    typed = [*analysis.types.items(), *[(local, local.type) for local in analysis.locals]]
    unknown = [each for each, type in typed if type.contents & HOLDS_UNKNOWN]
    # A check that was cut short withholds its errors until it is done again.
    if not unknown or not verdicts_of(analysis).are_types_sure or _rests_on_an_error(analysis):
        return []
    return [analysis.parsed.text[each.start : each.end] for each in unknown]


def _rests_on_an_error(analysis):
    # A trial of other text may use what the item's real, broken text declares.
    seen = {analysis.item} if analysis.parsed is analysis.item.parsed else set()
    pending = []
    while not any(RULES[each.code].severity == "error" for each in analysis.diagnostics):
        for answer in analysis.dependencies.answers.values():
            for symbol in answer if isinstance(answer, tuple) else (answer,):
                if isinstance(symbol, Symbol) and symbol.item not in seen:
                    seen.add(symbol.item)
                    pending.append(symbol.item)
        if not pending:
            return False
        item = pending.pop()
        analysis = check_item(item, item.parsed)  # Afresh, so that no test sees a cache change.
    return True
