"""SMT-LIB text. Every name in it is generated: nothing from the user's source reaches Z3."""

from collections.abc import Iterable, Sequence

_LONGEST_UNNAMED = 80


class Script:
    """Declarations, and facts that hold whatever the values are."""

    def __init__(self) -> None:
        self.commands: list[str] = []
        self._functions: dict[object, str] = {}
        self._facts: set[str] = set()

    def declare(self, sort: str) -> str:
        name = f"c{len(self.commands)}"
        self.commands.append(f"(declare-const {name} {sort})")
        return name

    def apply(self, key: object, sort: str, arguments: Sequence[tuple[str, str]]) -> str:
        """Apply the unknown function named by `key` to arguments given as text and sort."""
        sorts = " ".join(argument_sort for _, argument_sort in arguments)
        name = self._functions.get((key, sorts, sort))
        if name is None:
            name = self._functions[key, sorts, sort] = f"f{len(self.commands)}"
            self.commands.append(f"(declare-fun {name} ({sorts}) {sort})")
        if not arguments:
            return name
        return self.share(f"({name} {' '.join(text for text, _ in arguments)})", sort)

    def share(self, text: str, sort: str = "Bool") -> str:
        """A short spelling of `text`, so that using a term twice doesn't double the script."""
        if len(text) <= _LONGEST_UNNAMED:
            return text
        name = f"d{len(self.commands)}"
        self.commands.append(f"(define-fun {name} () {sort} {text})")
        return name

    def state(self, fact: str) -> None:
        if fact != "true" and fact not in self._facts:
            self._facts.add(fact)
            self.commands.append(f"(assert {fact})")


def all_of(conditions: Iterable[str]) -> str:
    return _connect("and", conditions, "true", "false")


def any_of(conditions: Iterable[str]) -> str:
    return _connect("or", conditions, "false", "true")


def negation(condition: str) -> str:
    return {"true": "false", "false": "true"}.get(condition) or f"(not {condition})"


def numeral(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"


def _connect(connective: str, conditions: Iterable[str], neutral: str, decisive: str) -> str:
    kept = [condition for condition in conditions if condition != neutral]
    if decisive in kept:
        return decisive
    if len(kept) < 2:
        return kept[0] if kept else neutral
    return f"({connective} {' '.join(kept)})"
