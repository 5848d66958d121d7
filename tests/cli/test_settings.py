"""`ferrule.toml`, `.gitignore`, and which files a folder holds."""

import pytest

from tests.cli.samples import ERROR, UNFORMATTED, WARNING


def severities(project, *arguments):
    return [(each["file"], each["severity"]) for each in project.found(*arguments)]


def test_the_nearest_file_sets_the_levels_and_flags_win(project):
    project.write("ferrule.toml", '[lints]\nunused-binding = "error"\n')
    project.write("old/ferrule.toml", '[lints]\nunused_binding = "hint"\n')
    project.write("src/deep/a.fe", WARNING)
    project.write("old/a.fe", WARNING)
    assert severities(project) == [("old/a.fe", "hint"), ("src/deep/a.fe", "error")]
    assert severities(project, "src", "--warn", "unused-binding") == [("src/deep/a.fe", "warning")]


def test_excluded_paths_count_only_when_named(project):
    project.write("ferrule.toml", 'exclude = ["vendor/", "*.gen.fe"]\n')
    for name in ("a.fe", "src/b.gen.fe", "vendor/lib/c.fe"):
        project.write(name, ERROR)
    assert project.files_with_findings() == ["a.fe"]
    named = ["src/b.gen.fe", "vendor/lib/c.fe"]
    assert project.files_with_findings("src/b.gen.fe", "vendor") == named
    assert project.files_with_findings("--force-exclude", "a.fe", "vendor", *named) == ["a.fe"]


@pytest.mark.parametrize("command", ["fmt", "check --fix"])
def test_excluded_standard_input_comes_back_as_it_is(project, command):
    project.write("ferrule.toml", 'exclude = ["vendor/"]\n')
    options = ["--force-exclude", "--stdin-filename", "vendor/a.fe"]
    text = "  " + ERROR
    assert project.run(*command.split(), *options, stdin=text)[:2] == (0, text.encode())


def test_an_excluded_file_is_imported_but_not_formatted(project):
    project.write("ferrule.toml", 'exclude = ["gen.fe"]\n')
    generated = project.write("gen.fe", "pub " + UNFORMATTED)
    project.write("a.fe", "import gen { one };\nconst TWO = one() + 1;\n")
    assert project.found() == []
    assert project.run("fmt").status == 0
    assert generated.read_text() == "pub " + UNFORMATTED


def test_gitignore(project):
    project.write(".gitignore", "# output\r\nbuild/\r\n*.tmp.fe\r\n/top.fe\r\n[\r\n")
    project.write("src/.gitignore", "!keep.tmp.fe\n")
    project.write(".git/info/exclude", "scratch.fe\n")
    kept = ["src/keep.tmp.fe", "src/top.fe"]
    for name in ["build/a.fe", "src/x.tmp.fe", "top.fe", "src/scratch.fe", *kept]:
        project.write(name, ERROR)
    assert project.files_with_findings() == kept
    assert project.files_with_findings("src") == kept
    assert project.files_with_findings("build", "top.fe") == ["build/a.fe", "top.fe"]


def test_manifests_and_hidden_entries_are_skipped(project):
    for name in ("deps.fe", "build.fe", "Package.fe", ".cache/a.fe", ".#a.fe", "notes.txt"):
        project.write(name, ERROR)
    assert project.run("check", ".", "deps.fe") == (0, b"", "There are no .fe files to check.\n")


@pytest.mark.parametrize(
    "content",
    [
        '\ufeff[lints]\r\nunused-binding = "ignore"\r\n',
        '[lints]\runused-binding = "ignore"'.encode("utf-16"),
        '[lints]\n\xa0\xa0unused-binding\xa0=\xa0"ignore" # it\'s fine\n',
    ],
)
def test_settings_as_people_save_them(project, content):
    project.write("ferrule.toml", content)
    project.write("a.fe", WARNING)
    assert project.found() == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[lints\n", "line 1"),
        ("excludes = []", "there is no setting `excludes`"),
        ('exclude = "vendor"', "must be a list"),
        ("lints = 1", "must be a table"),
        ('[lints]\nexclude = ["a"]', "must stand above"),
        ('[lints]\nunused-binding = "off"', "not `off`"),
        ('[lints]\nunused-bindings = "warn"', "did you mean `unused-binding`?"),
        ('[lints]\ntype-mismatch = "ignore"', "only warnings and hints"),
        ("[lints]\nunused-binding = “warn”", "curly quotes"),
        (b"\n# caf\xe9", "line 2 is not valid UTF-8"),
    ],
)
def test_a_bad_setting_stops_the_command(project, content, message):
    project.write("ferrule.toml", content)
    path = project.write("a.fe", UNFORMATTED)
    for command in ("check", "fmt"):
        done = project.run(command)
        assert (done.status, path.read_text()) == (2, UNFORMATTED)
        assert done.stderr.startswith("error: ferrule.toml: ")
        assert message in done.stderr


def test_strict_names_the_lints_that_are_off(project):
    project.write(
        "a.fe", "function f(s: String) -> Array<String, 2> effects [io] { return [s, s]; }\n"
    )

    def levels(*flags):
        return {each["code"]: each["severity"] for each in project.found(*flags)}

    assert levels() == {}
    assert levels("--warn", "strict", "--ignore", "implicit-copy") == {
        "missing-capability": "warning"
    }
    project.write("ferrule.toml", '[lints]\nimplicit-copy = "hint"\nstrict = "error"\n')
    assert levels() == {"missing-capability": "error", "implicit-copy": "hint"}
    assert levels("--ignore", "strict") == {}
