"""Small pieces of English for messages."""

from collections.abc import Iterable


def listing(names: Iterable[str], conjunction: str = "and", limit: int = 6) -> str:
    """Quotes each name: "`a`, `b` and `c`", or "`a`, `b` and 7 more"."""
    quoted = [f"`{name}`" for name in names]
    if len(quoted) > limit + 1:
        quoted[limit:] = [f"{len(quoted) - limit} more"]
    if len(quoted) < 2:
        return "".join(quoted)
    return f"{', '.join(quoted[:-1])} {conjunction} {quoted[-1]}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def closest(name: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `name` is most likely a misspelling of. The earliest wins a tie."""
    lowered = name.lower()
    letters = set(lowered)
    best, allowed = None, min(max(len(name) // 3, 1 if len(name) > 1 else 0), 4)
    for candidate in candidates:
        if candidate == name or abs(len(candidate) - len(name)) > allowed:
            continue
        other = candidate.lower()
        # Each edit adds or removes at most two distinct letters: a quick way to skip most names.
        if len(letters.symmetric_difference(other)) <= 2 * allowed:
            distance = _edit_distance(lowered, other, allowed)
            if distance <= allowed:
                best, allowed = candidate, distance - 1
    return best


def _edit_distance(first: str, second: str, limit: int) -> int:
    """Counts insertions, deletions, replacements and swaps, giving up just past `limit`."""
    same = 0
    while same < len(first) and same < len(second) and first[same] == second[same]:
        same += 1
    first, second = first[same:], second[same:]
    if not first or not second:
        return len(first) + len(second)
    if limit <= 0 or abs(len(first) - len(second)) > limit:
        return limit + 1
    rests = [(first[1:], second[1:]), (first[1:], second), (first, second[1:])]
    if first[:2] == second[1::-1]:
        rests.append((first[2:], second[2:]))
    return 1 + min(_edit_distance(left, right, limit - 1) for left, right in rests)
