"""What Ferrule has for the functions, methods and values of other languages.

A key lists names. Its entry is either code that means the same, which becomes a fix, or a sentence
with code in backticks. `$0` is the receiver or the first argument, and `$1` the next.
"""


def _table(entries: dict[str, str]) -> dict[str, str]:
    return {name: entry for names, entry in entries.items() for name in names.split()}


def _calls(module: str, names_by_count: dict[int, str]) -> dict[str, str]:
    return {
        name: f"{module}.{name}({', '.join([f'${index}' for index in range(count)])})"
        for count, names in names_by_count.items()
        for name in names.split()
    }


TEXT = _calls(
    "text",
    {
        1: "trim lines words to_upper to_lower chars bytes parse_int parse_float from_chars",
        2: "split contains starts_with ends_with find pad_start pad_end compare join",
        3: "slice replace",
    },
)
CHARACTER = _calls("text", {1: "is_letter is_digit is_space"})
MATH = _calls(
    "math",
    {
        1: "abs sqrt exp ln sin cos tan floor ceil round is_nan",
        2: "min max pow atan2 wrapping_add wrapping_sub wrapping_mul"
        " checked_add checked_sub checked_mul",
        3: "clamp",
    },
)

_LENGTH = "len length size count Length Count"
_FROM_TEXT = "write `text.parse_int($0)` or `text.parse_float($0)`, from `std.text`"
_IN_A_LOOP = "write a `for` loop over `$0`, or `fold($0, start, function(…) -> T { … })`"
_GROWS = "only a `Vec` changes its length: start with `Vec.from(…)`, from `std.collections`"
_SORT = "write `$0.sort_by(function(a: T, b: T) -> Bool { a < b })`"
_MAP = "write `HashMap.new<K, V>()`, after `import std.collections { HashMap };`"
_LIST = "write `Vec.new<T>()`, after `import std.collections { Vec };`"
_SET = "a `HashMap<T, Bool>` of `std.collections` serves as a set"
_PRINT = 'write `println(format("{} and {}", a, b))`'

INEXACT = (
    "number",
    "float",
    "Float",
    "long",
    "Long",
    "bigint",
    "char",
    "replace",
    "round",
    "slice",
)
"""Languages differ over what these mean, so their fixes are only guesses."""

ANY_METHODS = _table(
    {
        "to_string toString to_str": 'format("{}", $0)',
        "equals eq": "write `$0 == $1`",
        "copy to_owned": "$0.clone()",
        "into as_ref as_mut borrow as_str as_slice": "leave it out: write `$0`",
    }
)
STRING_METHODS = TEXT | _table(
    {
        _LENGTH: "$0.len",
        "strip": TEXT["trim"],
        "upper toUpperCase to_uppercase": TEXT["to_upper"],
        "lower toLowerCase to_lowercase": TEXT["to_lower"],
        "startsWith startswith": TEXT["starts_with"],
        "endsWith endswith": TEXT["ends_with"],
        "includes": TEXT["contains"],
        "splitlines": TEXT["lines"],
        "split_whitespace": TEXT["words"],
        "as_bytes encode": TEXT["bytes"],
        "replaceAll": TEXT["replace"],
        "padStart rjust": TEXT["pad_start"],
        "padEnd ljust": TEXT["pad_end"],
        "substring substr": "write `text.slice($0, start, end)`, from `std.text`",
        "find indexOf index": "write `text.find($0, $1)`, from `std.text`, which gives an `i64?`",
        "join": "text.join($1, $0)",
        "parse": _FROM_TEXT,
        "is_empty isEmpty": '$0 == ""',
        "push push_str append concat": "strings are joined with `++`: write `$0 = $0 ++ …;`",
        "charAt at get": "write `text.chars($0)[$1]`, from `std.text`",
        "format": "write `format($0, …)`",
        "repeat": "join it with `++` in a loop",
    }
)
CHARACTER_METHODS = CHARACTER | _table(
    {
        "isdigit is_ascii_digit is_numeric": CHARACTER["is_digit"],
        "isalpha is_alphabetic is_ascii_alphabetic": CHARACTER["is_letter"],
        "isspace is_whitespace": CHARACTER["is_space"],
        "to_digit": "write `u32($0) - u32('0')`",
    }
)
NUMBER_METHODS = MATH | _table(
    {
        "powf": MATH["pow"],
        "powi": "write `math.pow($0, …)`, with both of one type",
        "step_by": "a range counts up by one: use a `while` loop",
        "toFixed": "text.fixed($0, $1)",
    }
)
SEQUENCE_METHODS = _table(
    {
        _LENGTH: "$0.len",
        "map": "map($0, $1)",
        "filter": "filter($0, $1)",
        "fold": "fold($0, $1, $2)",
        "reduce": "write `fold($0, start, function(total: A, item: T) -> A { … })`",
        "enumerate entries": "write `enumerate($0)`, whose elements have `.index` and `.value`",
        "iter into_iter iter_mut values stream": "there are no iterators: write `for item in $0`,"
        " or pass it to `map`, `filter` or `fold`",
        "forEach for_each": "write `for item in $0 { … }`",
        "collect to_vec toList": "write `Vec.from($0)`, from `std.collections`",
        "join": "text.join($0, $1)",
        "is_empty isEmpty": "$0.len == 0",
        "first": "write `$0[0]`, or match `[first, ..]`",
        "last": "write `$0[$0.len - 1]`, or match `[.., last]`",
        "get at": "write `$0[$1]`",
        "slice": "write `$0[start..end]`",
        "sum min max any all some every find indexOf index position": _IN_A_LOOP,
        "contains includes": "write `Vec.from($0).contains($1)`, or a `for` loop",
        "push append add pop insert remove extend clear shift": _GROWS,
        "sort sort_by reverse": "only a `Vec` is reordered: copy it with `Vec.from($0)`",
    }
)
VEC_METHODS = SEQUENCE_METHODS | _table(
    {
        "append add push_back": "$0.push($1)",
        "includes": "$0.contains($1)",
        "isEmpty empty": "$0.is_empty()",
        "shift pop_front": "write `$0.remove(0)`",
        "unshift push_front": "write `$0.insert(0, $1)`",
        "sort sort_unstable": _SORT,
    }
)
MAP_METHODS = _table(
    {
        _LENGTH: "$0.len",
        "set put": "$0.insert($1, $2)",
        "has containsKey contains": "$0.contains_key($1)",
        "delete pop": "write `$0.remove($1)`",
        "getOrDefault": "$0.get_or($1, $2)",
        "items iter forEach": "write `$0.entries()`, whose elements have `.key` and `.value`",
        "entry setdefault get_mut": "write `$0.update(key, start, function(inout value: V) { … })`",
    }
)
_UNWRAPPING = {
    "unwrap": 'write `$0.expect("why it is there")`, or `$0.value_or(…)`, or `match` on it',
    "unwrap_or orElse getOrElse or": "$0.value_or($1)",
    "unwrap_or_default unwrap_or_else": "write `$0.value_or(…)`",
    "map and_then ok_or ok": "`match` on `$0`",
}
OPTION_METHODS = _table({"is_some isPresent": "$0 != null", "is_none": "$0 == null", **_UNWRAPPING})
RESULT_METHODS = _table(
    {
        "is_ok is_err unwrap_err": "write `match $0 { ok { value } -> …; err { error } -> …; }`",
        "map_err": "write `map_error $0 using (e => …)`",
        **_UNWRAPPING,
    }
)

VALUES = _table(
    {
        "True TRUE": "true",
        "False FALSE": "false",
        "nil NULL nullptr Null undefined": "null",
        "pass": "a block may be empty: write `{}`",
        "self this": "a function gets a value only through a parameter, such as `self: Point`",
        "sizeof": "`.len` counts the elements of an array",
        "loop": "a loop without a condition is written `while true { … }`",
        "PI": "math.PI",
        "cout cerr": _PRINT,
        "INT_MAX": "write `i32.MAX`",
        "INT_MIN": "write `i32.MIN`",
    }
)
FUNCTIONS = (TEXT | CHARACTER | MATH) | _table(
    {
        "len strlen": "$0.len",
        "str to_string repr": 'format("{}", $0)',
        "int parseInt atoi Number": "write `i32($0)` for a number, or `text.parse_int($0)`",
        "float parseFloat atof": "write `f64($0)` for a number, or `text.parse_float($0)`",
        "ord": "u32($0)",
        "chr": "Char($0)",
        "hex": "write `text.hex($0)`, from `std.text`",
        "range": "write a range, as in `for i in 0..n`",
        "input prompt readline read_line scanf": "write `io.read_line()`, and take `cap io: Io`",
        "printf puts fprintf eprintln eprint echo": _PRINT,
        "append": "write `$0.push($1)`, which changes a `Vec` in place",
        "make": "write `Vec.new<T>()` or `HashMap.new<K, V>()`, from `std.collections`",
        "require": "write `import std.text;`, or `import shapes { Circle };`, at the top",
        "putchar": 'write `print(format("{}", $0))`',
        "sprintf": 'write `format("{} and {}", a, b)`',
        "sum any all zip": "write a `for` loop, or `fold(items, start, function(…) -> T { … })`",
        "sorted sort reversed": "copy it with `Vec.from($0)`, which has `sort_by` and `reverse`",
        "list List ArrayList": _LIST,
        "dict Map Dict": _MAP,
        "set Set HashSet": _SET,
        "exit": 'return the status from `main`, or write `panic("…")`',
        "isinstance type": "`match` tells the variants of a union apart",
        "strcmp": "write `$0 == $1`, or `text.compare($0, $1)`",
        "malloc calloc free": "memory is managed for you: a `Vec` grows as it needs to",
        "memcpy memset memcmp": "write `mem.copy`, `mem.set` or `mem.compare`, from `std.mem`",
        "open": "write `fs.read_all_text(path)`, and take `cap fs: Fs`",
        "Error Exception": "declare an error with `error Name { … }`, and return `err Name { … }`",
    }
)
PATHS = _table(
    {
        "console.log console.info System.out.println fmt.Printf": _PRINT,
        "console.error console.warn": "write `io.eprintln(…)`, and take `cap io: Io`",
        "String.from": "a literal is a `String` already: write `$0`",
        "String.new": '""',
        "Box.new Rc.new": "a value needs no box, even in a recursive type: write `$0`",
        "Vec.with_capacity": "write `Vec.new<T>()`, or `Vec.filled(count, item)`",
        "HashSet.new": _SET,
        "Math.random random.random random.randint": "write `rng.range(…)`, and take `cap rng: Rng`",
        "Date.now time.time Instant.now": "write `clock.now()`, and take `cap clock: Clock`",
        "JSON.stringify": 'there is no JSON module; `format("{}", $0)` shows any value',
        "process.exit sys.exit os.Exit": FUNCTIONS["exit"],
        "Math.PI math.pi math.Pi": "math.PI",
        "Object.keys": "$0.keys()",
        "Object.values": "$0.values()",
        "Object.entries": "write `$0.entries()`, whose elements have `.key` and `.value`",
        "std.cmp.min": MATH["min"],
        "std.cmp.max": MATH["max"],
        "fmt.Sprintf": FUNCTIONS["sprintf"],
        "fmt.Print": 'write `print(format("{}", $0))`',
        "errors.New fmt.Errorf": FUNCTIONS["Error"],
        "strconv.Itoa": 'format("{}", $0)',
        "strconv.Atoi": "write `text.parse_int($0)`, from `std.text`, which gives an `i64?`",
        "strings.ToUpper": TEXT["to_upper"],
        "strings.ToLower": TEXT["to_lower"],
        "strings.TrimSpace": TEXT["trim"],
        "strings.Fields": TEXT["words"],
        "strings.Split": TEXT["split"],
        "strings.Join": TEXT["join"],
        "strings.Contains": TEXT["contains"],
        "strings.HasPrefix": TEXT["starts_with"],
        "strings.HasSuffix": TEXT["ends_with"],
    }
) | {
    path: entry for name, entry in MATH.items() for path in (f"Math.{name}", f"math.{name.title()}")
}
TYPES = _table(
    {
        "List list ArrayList VecDeque": "write `Vec<T>`, after `import std.collections { Vec };`",
        "Map dict Dict Record BTreeMap": "write `HashMap<K, V>`, from `std.collections`",
        "Set set HashSet": _SET,
        "Box Rc Arc RefCell": "a value needs no box, even in a recursive type: write `T` itself",
        "any Any object Object": "take a type parameter, `function f<T>(x: T)`, or declare a union",
        "_": "a type is written whole, or the annotation is left out, as in `const a = …;`",
        "Self": "write the name of the type, such as `Point`",
        "Promise": "a call gives its result directly: write `T` itself",
        "Error Exception": "declare each error, as in `error NotFound { path: String }`",
        "Tuple tuple": "write a record's type, as in `{ first: A, second: B }`",
    }
)

STREAMS = ("cout", "cerr", "endl")
"""What C++ prints with, after `std::`."""
