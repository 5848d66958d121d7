"""Small pieces of English for messages."""

from collections.abc import Iterable


def listing(
    names: Iterable[str], conjunction: str = "and", limit: int = 6, quote: str = "`"
) -> str:
    """Quotes each name: "`a`, `b` and `c`", or "`a`, `b` and 7 more"."""
    quoted = [f"{quote}{name}{quote}" for name in names]
    if len(quoted) > limit + 1:
        quoted[limit:] = [f"{len(quoted) - limit} more"]
    if len(quoted) < 2:
        return "".join(quoted)
    return f"{', '.join(quoted[:-1])} {conjunction} {quoted[-1]}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def closest(name: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `name` is most likely a misspelling of. The earliest wins a tie."""
    from rapidfuzz.distance import OSA
    from rapidfuzz.process import extractOne

    allowed = min(max(len(name) // 3, 1 if len(name) > 1 else 0), 4)
    others = [candidate for candidate in candidates if candidate != name]
    best = extractOne(name, others, scorer=OSA.distance, processor=str.lower, score_cutoff=allowed)
    return best[0] if best else None
