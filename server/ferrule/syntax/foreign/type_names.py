"""What other languages call Ferrule's types."""

TYPE_NAMES = {
    **dict.fromkeys(["int", "Int", "integer", "Integer"], "i32"),
    **dict.fromkeys(["float", "Float", "double", "Double", "number"], "f64"),
    **dict.fromkeys(["long", "long long", "long int", "Long", "isize", "bigint"], "i64"),
    **dict.fromkeys(["unsigned", "unsigned int", "uint"], "u32"),
    **dict.fromkeys(["unsigned long", "unsigned long long"], "u64"),
    **dict.fromkeys(["byte", "unsigned char"], "u8"),
    **dict.fromkeys(["str", "string", "Str", "char*"], "String"),
    **dict.fromkeys(["bool", "boolean", "Boolean"], "Bool"),
    **dict.fromkeys(["void", "None", "undefined"], "Unit"),
    **dict.fromkeys(["Option", "Optional"], "Maybe"),
    **{f"int{bits}_t": f"i{bits}" for bits in (8, 16, 32, 64)},
    **{f"uint{bits}_t": f"u{bits}" for bits in (8, 16, 32, 64)},
    **{f"int{bits}": f"i{bits}" for bits in (8, 16, 32, 64)},
    **{f"uint{bits}": f"u{bits}" for bits in (8, 16, 32, 64)},
    **{f"float{bits}": f"f{bits}" for bits in (32, 64)},
    "rune": "Char",
    "short": "i16",
    "char": "Char",
    "size_t": "usize",
}
