import pytest

from support.schematics import bedrock, read, row, sponge
from turtlegp.schematic.loading import changed

FOUR = ['{"text":"Way ","extra":[{"text":"out","color":"red"}]}', '"§lnow"', "[1]", '""']
TEXT = "Way out\nnow\n[1]\n"
ENTITIES = {
    "before 1.20": {f"Text{number}": line for number, line in enumerate(FOUR, 1)},
    "1.20": {"front_text": {"messages": FOUR}, "back_text": {"messages": ['""'] * 4}},
    "Sponge 3": {"Data": {"front_text": {"messages": FOUR}}},
    "1.21.5": {"front_text": {"messages": ["Way out", "now", "[1]", ""]}},
    "as tags": {"front_text": {"messages": [{"text": line} for line in TEXT.split("\n")]}},
}


def signpost(entity):
    return read(sponge(row("stone", "oak_sign"), 2, [{"Pos": [1, 0, 0], **entity}])).structure


@pytest.mark.parametrize("version", ENTITIES)
def test_the_words_are_read_without_their_style(version):
    assert signpost(ENTITIES[version]).texts == {(1, 0, 0): TEXT}


def test_bedrock_keeps_its_lines_in_one_string():
    entities = {0: {"FrontText": {"Text": "Way out\nnow\n[1]"}}}
    root = bedrock([("standing_sign", {})], entities=entities)
    assert read(root, "little").structure.texts == {(0, 0, 0): TEXT}


def test_the_back_follows_the_front_and_a_blank_sign_has_no_text():
    assert signpost({"back_text": {"messages": ['"B"']}}).texts == {(1, 0, 0): "\n\n\n\nB\n\n\n"}
    assert not signpost({"front_text": {"messages": ['{"text":""}'] * 4}}).texts


def test_a_text_moves_with_its_sign_and_goes_with_it():
    structure = signpost(ENTITIES["1.20"])
    assert changed(structure, rotate=90, replace=["oak_sign=birch_sign"]).texts == {(0, 0, 1): TEXT}
    assert changed(structure, mirror="x").texts == {(0, 0, 0): TEXT}
    assert not changed(structure, replace=["oak_sign=stone"]).texts
