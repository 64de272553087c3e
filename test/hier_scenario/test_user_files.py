"""Text, XML and OD tables, as people and their programs save them."""

import gzip

import pytest

from fixtures.prepared import od_rates
from hier_common.errors import InputError
from hier_scenario.text.files import MEGABYTE, read_text
from hier_scenario.text.xml_input import line_of, parse_xml

NODES = ["1", "2", "Café"]
RATES = {("1", "2"): 1200.5, ("2", "Café"): 30}


@pytest.fixture
def save(tmp_path):
    def save(content):
        path = tmp_path / "my filé"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_the_encoding_does_not_matter(save, encoding, newline, pack):
    text = '\n<?xml version="1.0" encoding="UTF-8"?>\n<a>\n<b id="é€"/></a>'
    path = save(pack(text.replace("\n", newline).encode(encoding)))
    assert read_text(path) == text
    assert [(b.get("id"), line_of(b)) for b in parse_xml(path)] == [("é€", 4)]


def test_a_declared_encoding_is_used_and_an_assumed_one_is_reported(save, caplog):
    text = '<?xml version="1.0" encoding="windows-1251"?><a id="Мир"/>'
    assert parse_xml(save(text.encode("cp1251"))).get("id") == "Мир"
    assert not caplog.text
    assert read_text(save("é\n".encode() + "ü".encode("cp1252"))) == "é\nü"
    assert "line 2: not UTF-8" in caplog.text


def test_size_is_limited_after_unpacking(save):
    assert len(read_text(save(gzip.compress(b"a" * MEGABYTE)), MEGABYTE)) == MEGABYTE
    for content in (b"a" * (MEGABYTE + 1), gzip.compress(b"a" * MEGABYTE) * 2):
        with pytest.raises(InputError, match="limit of 1 MB"):
            read_text(save(content), MEGABYTE)


def test_a_small_file_cannot_unpack_into_countless_entries(save):
    with pytest.raises(InputError, match="limit of 5,000,000 lines"):
        od_rates(save(gzip.compress(b"1,2,3\n" * 10**6, 1) * 6), NODES)
    with pytest.raises(InputError, match="limit of 20,000,000 tags"):
        parse_xml(save(gzip.compress(b"<a/>" * 10**6, 1) * 21))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<a>\n<b></a>", "line 2: not valid XML: mismatched tag"),
        ('<a>\n<b id="1" id="2"/></a>', "line 2: .*duplicate attribute"),
        ('<!DOCTYPE a [\n<!ENTITY b "c">]><a>&b;</a>', "line 2: XML entities"),
        ('<!DOCTYPE a [<!ENTITY b SYSTEM "other.xml">]><a>&b;</a>', "line 1: XML entities"),
        ("<a>" * 100, "nested more than 64"),
        ('<?xml version="1.0" encoding="rot13"?><a/>', "not valid rot13"),
        (gzip.compress(b"<a/>", mtime=0)[:-4], "damaged gzip"),
        (b"PK\x03\x04", "workbook"),
    ],
)
def test_wrong_xml_is_refused(save, content, message):
    with pytest.raises(InputError, match=f"my filé.*{message}"):
        parse_xml(save(content))


@pytest.mark.parametrize(
    "text",
    [
        "origin,destination,rate\n1,2,1200.5\n2,Café,30",
        "Peak hour, 2\n\n;;\nFROM;To;Flow (veh/h)\n1;2;1.200,5\n;;\n2;café;30\nTotal;;1.230,5\n",
        'sep=,\nnote,Rate,Destination,Origin\nx,"1,200.5",2.0,01\ny,3e1,Cafe\u0301,2\nz,0,1,2',
        "o\td\tveh_per_h\n\t\t(veh/h)\n1\t2\t1 200,5\n2\tCafé\t30\n1\t1\t7\n",
        "from to vph\n1   2  1200.5\n2 Café 30\n",
        ",1,2,Café\n1,0,1200.5,0\n2,,-,30\n",
        "Demand;2\nfrom\\to;1;2;Café;Total\n1;;1200,5;;1200,5\n2;;;30;30\nTotal;0;1200,5;30;1230,5",
        ",,,\n,OD,2,Café\n,1,1200.5\n,2,,30\n",
        '"2" "Café"\n"1" 1200.5 0\n"2" 0 30\n',
    ],
)
def test_every_layout_gives_the_same_rates(save, text):
    assert od_rates(save(text), NODES) == RATES


def test_other_numbers_settle_an_ambiguous_one(save):
    table = "from;to;rate\n1;2;1.200\n2;1;"
    assert od_rates(save(table + "0,5"), NODES)["1", "2"] == 1200
    assert od_rates(save(table + "0.5"), NODES)["1", "2"] == 1.2
    with pytest.raises(InputError, match=r"line 2: the rate '1\.200' is ambiguous"):
        od_rates(save(table + "5"), NODES)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,rate\n1,Cafe,3", "line 2: unknown node 'Cafe'; did you mean 'Café'"),
        ("from,to,rate\n1,2,3\n\n1,2,4", "line 4: .* repeated; it is also on line 2"),
        ("from,to,rate\n1,2,-3", "line 2: the rate -3 is negative"),
        ("from,to,rate\n1,2,inf", "line 2: the rate 'inf' is not a number"),
        ("from,to,rate\n1,2,1e999", "line 2: .* not a number"),
        ("from,to,rate\n1,2,", "line 2: the rate is missing"),
        ("from,to,rate\n1,2,3,5", "line 2: 4 cells under 3 headings"),
        ("from,to,rate (veh/day)\n1,2,3", "line 1: .* must be in veh/h"),
        ("from,to,rate,count\n1,2,3,4", "line 1: more than one column could be the rate"),
        ("from,to,minutes\n1,2,3", "line 1: no column of rates"),
        ("1,2,3\n2,1,4", "line 1: found no header"),
        ("to\\from,1,2\n1,0,3", "line 1: origins must be the rows"),
        (",1,9\n1,0,3", "line 1: unknown node '9'"),
        (",1,2\n9,1,2\n1,0,3", "line 2: unknown node '9'"),
        (",1,2\n1,0,3,5", "line 2: more cells"),
        ("from,to,rate\n1,2,0", "holds no trips"),
    ],
)
def test_a_wrong_table_is_named_with_its_line_and_cause(save, text, message):
    with pytest.raises(InputError, match=f"my filé.*{message}"):
        od_rates(save(text), NODES)
