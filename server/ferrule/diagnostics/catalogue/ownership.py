"""Codes for moves, views and capabilities."""

from ferrule.diagnostics.catalogue.rule import Rule

RULES = (
    Rule(
        "use-after-move",
        "warning",
        "A value is used after it was given away. Its type is declared `move` or holds such a "
        "type, or it is a capability that a `cap move` parameter took. A move on any path counts, "
        "a loop's next turn too. Give a `.clone()`, or assign the variable again.",
        "type Ticket = move { seat: u16 };\n\nfunction punch(ticket: Ticket) {}\n\n"
        "function ride(ticket: Ticket) {\n  punch(ticket);\n  punch(ticket);\n}",
    ),
    Rule(
        "view-escapes",
        "warning",
        "A view of a local array is returned, or stored where it outlives the array. A view of a "
        "parameter's view or of a `Vec` may leave.",
        "function primes() -> View<i32> {\n  const all = [2, 3, 5, 7];\n  return all[..2];\n}",
    ),
    Rule(
        "overlapping-views",
        "warning",
        "Two views that are in use at once overlap, and one of them is mutable. Only an overlap "
        "that the bounds prove is reported.",
        "function mix(to: View<mut i32>, from: View<i32>) {}\n\nfunction smear() {\n"
        "  var row = [1, 2, 3];\n  mix(row[..2], row[1..]);\n}",
    ),
    Rule(
        "capability-escapes",
        "warning",
        "A capability is stored or returned. It may only be passed down to the functions that need "
        "it: it can't be a field, an element, a result or a variable, or be in a closure that "
        "leaves its function.",
        "type Console = { out: Io };",
    ),
    Rule(
        "unmet-constraint",
        "warning",
        "A function that says `T is Copy` is given a type that moves.",
        "function pair<T>(x: T) -> Array<T, 2> where T is Copy {\n  return [x, x];\n}\n\n"
        'const NAMES = pair("ada");',
    ),
    Rule(
        "implicit-copy",
        "warning",
        "A value that moves by default is used after it was given away. That is a `String`, a "
        "`Vec`, a `HashMap`, a `File`, whatever holds one, or a record of 64 bytes or more, unless "
        "it is declared `copy`. The program runs, as the value is copied.",
        "function both(name: String) -> Array<String, 2> {\n  return [name, name];\n}",
        is_strict=True,
    ),
    Rule(
        "partial-move",
        "warning",
        "A field that moves is taken out of its record. Clone it, or destructure the record.",
        "type Book = { title: String, pages: u16 };\n\n"
        "function title_of(book: Book) -> String {\n  return book.title;\n}",
        is_strict=True,
    ),
    Rule(
        "missing-capability",
        "warning",
        "A function other than `main` declares an effect without its `cap` parameter. The effects "
        "`io`, `fs`, `net`, `time` and `rng` each have one, which Ferrule's own compiler needs.",
        'function greet() effects [io] {\n  println("Hello");\n}',
        is_strict=True,
    ),
)
