import codecs

import pytest

from support.sweeps import written
from turtlegp.errors import TurtleGPError
from turtlegp.sweep.document import MAX_BYTES, read_document

TEXT = "# Größe\ntargets = [\"a.schem\"]\n[grid]\nselection = 'tournament'\n"
CURLY = TEXT.replace('"a.schem"', "\u201ca.schem\u201d").replace(" = ", "\u00a0= ")


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("utf-32"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r").encode(),
        TEXT.encode() + b"\x1a",
        CURLY.encode(),
        CURLY.encode("cp1252"),
    ],
    ids=lambda data: data[:6].hex(),
)
def test_files_load_however_they_were_saved(tmp_path, data):
    expected = {"targets": ["a.schem"], "grid": {"selection": "tournament"}}
    assert read_document(written(tmp_path, data)) == expected


def test_a_curly_quote_in_a_name_stays(tmp_path):
    assert read_document(written(tmp_path, 'a = "Bob\u2019s"')) == {"a": "Bob\u2019s"}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b"runs = 1\nmethod = thesis", "line 2"),
        (rb'targets = "C:\Users\me\a.schem"', "single quotes"),
        (TEXT.encode("utf-16")[:-1], "cut short"),
        (b"\x1f\x8b\x08\x00", "not valid TOML"),
        (b"a = " + b"[" * 5000, "too deeply"),
        (b"a = " + b"9" * 5000, "not valid TOML"),
        (b"#" * (MAX_BYTES + 1), "larger than the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_one_line(tmp_path, data, message):
    with pytest.raises(TurtleGPError, match=message) as caught:
        read_document(written(tmp_path, data))
    assert "\n" not in str(caught.value)
