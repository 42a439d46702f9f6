import pytest

from turtlegp.errors import SchematicError
from turtlegp.rules.rules_file import read_rules, rules_text
from turtlegp.world.rule_options import ModRule

TEXT = """# Für mein Modpack
["gears:belt"]
item = "gears:belt_kit"
stack = 16

["gears:*_fan"]
facing = "observer"
"""
RULES = (ModRule("gears:belt", "gears:belt_kit", 16), ModRule("gears:*_fan", facing="observer"))
SAVED = {
    "as it is": TEXT.encode(),
    "by Notepad": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "by PowerShell": TEXT.encode("utf-16"),
    "in a code page": TEXT.encode("cp1252"),
    "without quotes": TEXT.replace('"', "").encode(),
    "with curly quotes": TEXT.replace('"', "\u201d").encode("cp1252"),
    "in capitals": TEXT.upper().encode(),
    "indented": TEXT.replace("\ns", "\n\t  s").replace("16", "16  # Like eggs.").encode(),
    "by turtlegp": "\n".join(rules_text(RULES)).encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_file_means_the_same_however_it_was_saved(tmp_path, how):
    (tmp_path / "mods.toml").write_bytes(SAVED[how])
    assert read_rules(tmp_path / "mods.toml") == RULES


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[a:b]\nitme = c:d", "did you mean item"),
        ("[a:b]\nfacing = observr", "did you mean observer"),
        ("[a:b]\nstack = 10", "not a stack"),
        ("[a:b]\nitem = Belt Kit", "not an item"),
        ("[belt]\nitem = a:b", "not a mod's block"),
        ("[minecraft:stone]\nitem = a:b", "not a mod's block"),
        ("item = a:b", "line 1"),
        ("[a:b]\n\nitem: a:b", "line 3"),
        ("[a:b]\nitem = a:c\nitem = a:d", "line 3: this was said before"),
        ("# Nothing yet.", "has no rule"),
    ],
)
def test_a_fault_is_named_with_its_file(tmp_path, text, cause):
    (tmp_path / "mods.toml").write_text(text)
    with pytest.raises(SchematicError, match=rf"mods\.toml.*{cause}"):
        read_rules(tmp_path / "mods.toml")
