"""Codes for names, types, effects and control flow."""

from ferrule.diagnostics.catalogue.rule import Rule

RULES = (
    Rule(
        "unknown-name",
        "error",
        "No value of this name is in scope. A local lives until the end of its block, and a "
        "pattern's binding until the end of its arm.",
        "function half(total: i32) -> i32 { return totl / 2; }",
    ),
    Rule(
        "unknown-type",
        "error",
        "No type of this name is in scope.",
        "function shout(text: Strng) {}",
    ),
    Rule(
        "unknown-field",
        "error",
        "The type has no such field or method. The fields of a union's variants, of a `T?` and "
        "of a `Result` are reached by matching.",
        "type Cell = { row: i32 };\nfunction top(cell: Cell) -> i32 { return cell.rows; }",
    ),
    Rule(
        "unknown-variant",
        "error",
        "The type has no such variant. In a pattern, a capitalised name is always a variant, "
        "never a catch-all, so a misspelling can't swallow the arms below it.",
        "type Mode = | Read | Write;\n"
        "function cost(mode: Mode) -> i32 {\n"
        "  return match mode { Read -> 1; Wirte -> 5; };\n"
        "}",
    ),
    Rule(
        "unknown-effect",
        "error",
        "The clause names an effect that doesn't exist. The effects are `io`, `fs`, `net`, "
        "`time`, `rng`, `alloc`, `atomics`, `simd`, `cpu` and `ffi`.",
        "function wait() effects [clock] {}",
    ),
    Rule(
        "ambiguous-variant",
        "error",
        "Several types have a variant of this name, and nothing says which is meant. Write "
        "`Type.Variant`, or annotate the binding.",
        "type Door = | Open | Shut;\ntype Ticket = | Open | Done;\nconst START = Open;",
    ),
    Rule(
        "duplicate-definition",
        "error",
        "A name is declared twice in one module, type, signature or pattern. The first "
        "declaration counts. A local may hide an earlier one.",
        "type Size = { width: i32, width: i32 };",
    ),
    Rule(
        "unproved-refinement",
        "error",
        "A value is used as a refinement, or a field of a refined record is changed, and the facts "
        "at that spot don't prove the predicate. Test the value first, or cast it, which tests the "
        "predicate when it runs.",
        "type Port = u16 where self >= 1;\nfunction port(n: u16) -> Port { return n; }",
    ),
    Rule(
        "invalid-refinement",
        "error",
        "A refinement's base is a number, `Char`, `String`, a record or another refinement. What "
        "its predicate says of a value must stay true, so neither may reach a `View<mut T>`, a "
        "closure or a capability.",
        "type Yes = Bool where self;",
    ),
    Rule(
        "recursive-definition",
        "error",
        "An alias, a domain or a constant is defined by itself. Records, unions and functions "
        "may be recursive.",
        "const LIMIT: i32 = LIMIT + 1;",
    ),
    Rule(
        "unresolved-import",
        "error",
        "No file holds the module. `import a.b;` reads `a/b.fe` or `a/b/mod.fe` under the "
        "nearest enclosing `src/`, else beside the importing file, else in the `src/` of the "
        "nearest folder above that has one.",
        "import nowhere.near { Thing };",
    ),
    Rule(
        "private-item",
        "error",
        "The item exists, but its module doesn't mark it `pub`.",
        "",
    ),
    Rule(
        "type-mismatch",
        "error",
        "A value has another type than its place needs. Nothing converts by itself, but that an"
        " array passes as a view, an error as a domain that holds it, and `Never` as anything.",
        "function widen(small: u16) -> u32 { return small; }",
    ),
    Rule(
        "cannot-infer-type",
        "error",
        "Nothing says what a type argument is. Annotate the binding.",
        "function start() -> Bool {\n  var best = None;\n  return best == null;\n}",
    ),
    Rule(
        "non-bool-condition",
        "error",
        "A condition or a guard is not a `Bool`. No number, string or `T?` counts as true or "
        "false: compare it.",
        "function any(count: u32) -> i32 {\n  if count { return 1; }\n  return 0;\n}",
    ),
    Rule(
        "literal-out-of-range",
        "error",
        "A number doesn't fit in its type. Only the end of an exclusive range pattern may lie "
        "one past the maximum.",
        "const OPAQUE: u8 = 256;",
    ),
    Rule(
        "missing-field",
        "error",
        "A record literal or pattern leaves out a field. A pattern may end in `..` to ignore "
        "the rest.",
        "type Cell = { row: i32, col: i32 };\nconst ORIGIN = Cell { row: 0 };",
    ),
    Rule(
        "wrong-argument-count",
        "error",
        "A call or a generic type has too few or too many arguments. `format` takes one value "
        "for each `{}`.",
        'const GREETING = format("{} {}", "hello");',
    ),
    Rule(
        "not-callable",
        "error",
        "Something is called that is neither a function nor a type to cast to.",
        "function twice(n: i32) -> i32 { return n(2); }",
    ),
    Rule(
        "assign-to-const",
        "error",
        "Something is changed that can't be. Only a `var`, an `inout` parameter, their fields "
        "and elements, and the elements of a `View<mut T>` can.",
        "function reset(count: i32) { count = 0; }",
    ),
    Rule(
        "inout-mismatch",
        "error",
        "A call and its function disagree on `inout`. The call repeats the word, and passes no "
        "variable twice.",
        "function bump(inout n: i32) { n = n + 1; }\n"
        "function once() {\n"
        "  var n = 0;\n"
        "  bump(n);\n"
        "}",
    ),
    Rule(
        "undeclared-effect",
        "error",
        "A callee has an effect that the caller doesn't. A function has the effects that it "
        "declares, and those of its `cap` parameters.",
        'function greet() { println("hello"); }',
    ),
    Rule(
        "undeclared-error",
        "error",
        "An error may leave a function that doesn't declare it. Add it to the error clause, or "
        "handle it: after an arm takes one error, a catch-all holds only the others.",
        "error Empty {}\nfunction first() -> i32 { return err Empty {}; }",
    ),
    Rule(
        "unused-result",
        "warning",
        "A `Result` is dropped, so its error would go unnoticed. Use `check` or `match`, or "
        "write `const _ = …;` to drop it on purpose.",
        "error Full {}\nfunction save() error Full {}\nfunction quit() { save(); }",
    ),
    Rule(
        "missing-return",
        "error",
        "A function that returns a value can reach its end without one.",
        "function sign(n: i32) -> i32 {\n  if n < 0 { return -1; }\n}",
    ),
    Rule(
        "break-outside-loop",
        "error",
        "`break` or `continue` has no loop to act on. A loop outside the enclosing closure or "
        "`defer` doesn't count.",
        "function stop() { break; }",
    ),
    Rule(
        "invalid-jump",
        "error",
        "`return`, `check` or `ensure` stands in deferred code or in a top-level constant, "
        "which it can't leave.",
        "function tidy() { defer return; }",
    ),
    Rule(
        "else-must-diverge",
        "error",
        "The `else` of `const P = e else { … };` can reach its end, where the names in `P` "
        "would have no value.",
        "function get(slot: i32?) -> i32 {\n"
        "  const Some { value } = slot else {};\n"
        "  return value;\n"
        "}",
    ),
    Rule(
        "or-pattern-bindings",
        "error",
        "The alternatives of `|` don't all bind the same names with the same types.",
        "function get(slot: i32?) -> i32 {\n"
        "  return match slot { Some { value } | None -> value; };\n"
        "}",
    ),
    Rule(
        "empty-range",
        "error",
        "A range pattern holds no value. `a..b` leaves `b` out, and the lower end comes first.",
        "function is_five(n: u8) -> Bool {\n  return match n { 5..5 -> true; _ -> false; };\n}",
    ),
    Rule(
        "unreachable-code",
        "warning",
        "Code follows a `return`, a `break`, a `continue`, a `panic` or an endless loop.",
        "function one() -> i32 {\n  return 1;\n  return 2;\n}",
        is_unnecessary=True,
    ),
    Rule(
        "unused-placeholder",
        "warning",
        "The text of a `format` holds `{name}` for a name in scope. Only `{}` is filled in, so it"
        " prints as written.",
        'function greet(name: String) -> String { return format("hello, {name}"); }',
    ),
    Rule(
        "unused-binding",
        "warning",
        "A `const` or a `var` is never read. A name that starts with `_` is exempt.",
        "function idle() { const spare = 1; }",
        is_unnecessary=True,
    ),
)
