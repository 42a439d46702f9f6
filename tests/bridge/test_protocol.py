import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from turtlegp.bridge.protocol import (
    Message,
    ProtocolError,
    decode,
    decode_journal,
    encode,
)
from turtlegp.text import for_screen
from turtlegp.world.blocks import AIR, Block

HELLO = {"type": "hello", "version": 1, "ticket": "abc", "computer": 3, "turtle": True}


def test_a_message_without_a_body_is_ascii_text():
    assert encode(Message("task", {"title": "é"})) == '{"type":"task","title":"\\u00e9"}'


def test_a_body_travels_as_it_is():
    frame = encode(Message("fetch", {"task": "a", "offset": 4}, b"\xff\n\x00"))
    assert decode(frame) == Message("fetch", {"task": "a", "offset": 4}, b"\xff\n\x00")


def test_fields_of_a_later_release_are_ignored():
    assert decode(json.dumps(HELLO | {"colour": [1]}))["computer"] == 3


@pytest.mark.parametrize(
    ("frame", "complaint"),
    [
        ("", "one line of JSON"),
        ("[" * 16_000, "one line of JSON"),
        (b"\xff\xfe", "one line of JSON"),
        ("[]", "unknown type"),
        ('{"type": ["hello"]}', "unknown type"),
        ('{"type": "task"}', "unknown type"),
        (json.dumps(HELLO | {"version": 2}), "speaks version 1"),
        (json.dumps(HELLO | {"computer": True}), "no valid computer"),
        (json.dumps(HELLO | {"computer": 10**30}), "no valid computer"),
        (json.dumps(HELLO | {"ticket": "x" * 2001}), "no valid ticket"),
        ('{"type": "next", "free": NaN}', "no valid free"),
    ],
)
def test_a_bad_message_is_named(frame, complaint):
    with pytest.raises(ProtocolError, match=complaint):
        decode(frame)


def test_a_number_names_the_block_that_it_was_last_given():
    body = b"1=minecraft:stone\n1 0 1 1\n-1 0 0 1\n1=mod:pipe[up=true]\n2 0 1 1\n1 0 1 0\n"
    assert dict(decode_journal(body)) == {
        (1, 0, 1): AIR,
        (-1, 0, 0): Block("minecraft:stone"),
        (2, 0, 1): Block.of("mod:pipe", {"up": "true"}),
    }


@pytest.mark.parametrize("body", [b"1 0 1 5", b"1=stone[", b"1=\x1b[2J", b"1 2 3", b"1e9 0 0 0"])
def test_a_bad_sighting_is_refused(body):
    with pytest.raises(ProtocolError):
        decode_journal(body)


@given(st.text("01 -=[],:a\né", max_size=40))
def test_any_body_is_read_or_refused(text):
    try:
        sightings = decode_journal(text.encode())
    except ProtocolError:
        return
    assert len(sightings) <= len(text.splitlines())


def test_titles_are_reduced_to_what_the_turtle_can_show():
    assert for_screen("Café\n") == "Caf??"
