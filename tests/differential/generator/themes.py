"""A theme steers a program towards features that meet too seldom by chance alone."""

from typing import NamedTuple

from tests.differential.generator.types import (
    BOOL,
    CHAR,
    F32,
    F64,
    FAULT,
    HIGH,
    I32,
    LOW,
    SEQUENCES,
    SHAPE,
    SMALL,
    STRING,
    U8,
    of,
)


class Theme(NamedTuple):
    favoured: str = ""
    """The names of the rules to use more often."""
    bases: tuple = (*[I32] * 6, U8, U8, BOOL, STRING, F32, F64, CHAR, SHAPE, LOW, HIGH, FAULT)
    layers: tuple = ()
    """Choices of what to wrap a base type in, from the inside out. By default it is random."""
    views: int = 2
    """How many arrays or views to add beside each. Without any, only a call lends an array."""
    constants: tuple = (0, 0, 0, 1)
    """Choices of how many top-level constants to have."""
    near_misses: tuple = ()
    """Those to try more often."""


_LEANING = "lean_on_a_test lean_on_a_range lean_on_a_copy lean_past_a_change caught"
THEMES = [
    *[Theme()] * 3,
    Theme(
        "show_a_branch match_on_guards compare_scalar flip",
        bases=(I32,),
        layers=("array", "array box"),
        views=0,
    ),
    Theme(
        "narrow change_collection",
        layers=("vec option", "table option", "vec option box"),
        near_misses=("stale narrowing",),
    ),
    Theme(
        "narrow empty_option assign",
        layers=("array option", "box option", "option box option"),
        near_misses=("stale narrowing",),
    ),
    Theme(
        "show_a_branch match_on_guards ask_function ask_of_type step",
        bases=(BOOL, I32),
        layers=("", "window"),
        constants=(1, 2),
        near_misses=("no catch-all",),
    ),
    Theme(
        "show_a_branch match_on_guards compare_scalar poke flip view_of_path",
        bases=(I32, I32, I32, BOOL, HIGH),
        layers=("array", "array array", "array box", "array window"),
    ),
    Theme(
        "compare_whole change_collection sort",
        bases=(U8,),
        layers=("array", "view option", "view vec", "vec"),
    ),
    Theme(
        "show_a_call check map_error ensure defer view_of_path",
        layers=("array", "window result", "array result"),
    ),
    Theme(
        "match_on_patterns if_match destructure",
        bases=(SHAPE, SHAPE, FAULT),
        near_misses=("pattern path", "no catch-all", "hidden name"),
    ),
    Theme(
        "declare assign call call_changer",
        bases=(LOW, HIGH, FAULT),
        layers=("changer", "closure", "window", "closure box", "printer option"),
        near_misses=("nearby type", "effect"),
    ),
    Theme("refine assign call", bases=(SMALL,), near_misses=("nearby type",)),
    Theme(
        f"{_LEANING} overwrite swap_items change_collection view_of_path element",
        bases=(I32, I32, U8, SMALL),
        layers=("vec", "vec vec", "array vec", "box vec", "vec box"),
    ),
    Theme("number_as_text library_arithmetic cast", bases=(STRING, STRING, F32), layers=("box",)),
    Theme("update unwrap", layers=("table", "vec table", "option table", "array result option")),
    Theme(f"{_LEANING} step assign", bases=(I32, U8, BOOL), layers=("", "box", "changer", "vec")),
    Theme(
        f"{_LEANING} poke flip view_of_path",
        bases=(I32,),
        layers=("array", "array box", "window box", "array option"),
        constants=(0, 1),
    ),
]
_LAYERS = "array " * 5 + "option " * 4 + "box vec " * 2 + "record table result view window"
_KEYS = [I32, I32, STRING, F64, of("view", U8), of("array", I32), of("window", I32)]


def related_types(random, theme):
    """A few types that are built from one another, so that their values can meet."""
    layers = random.choices(_LAYERS.split(), k=random.randint(1, 3))
    if random.random() < 0.2:
        layers.insert(random.randint(0, len(layers)), random.choice(["closure", "changer"]))
    types = [random.choice(theme.bases)]
    for kind in random.choice(theme.layers).split() if theme.layers else layers:
        item = types[-1] if theme.layers or random.random() < 0.6 else random.choice(types)
        key = random.choice(_KEYS)
        types.append(of(kind, key, item) if kind == "table" else of(kind, item))
    for type in list(types):
        if type.kind in (*SEQUENCES, "vec") or type == HIGH:
            item = I32 if type == HIGH else type.item
            types += [of(kind, item) for kind in random.sample(SEQUENCES, theme.views)]
    if types[0] == SMALL:
        types += [each.replacing(SMALL, I32) for each in types]
    if types[0] in (LOW, HIGH):
        types.append(FAULT)
    return list(dict.fromkeys(types))
