"""Files that are too large, or that would grow so, are refused at once."""

import os

from harness import unsanitized

MIB = 1 << 20


def test_a_federation_file_and_an_object_model_have_64_mib(lab):
    lab.file.write_text("#")
    os.truncate(lab.file, 64 * MIB + 1)
    assert "may hold at most 64 MiB" in lab.tactus("check", lab.file).wait(2).stderr
    lab.tactus("fom", lab.file, "--json").wait(2).says("it is larger than 64 MiB")


@unsanitized
def test_a_value_has_256_mib(lab):
    lab.native("sender", "program", "bulk", {"bytes": 256 * MIB + 1}, step=1, lookahead=1)
    lab.native("deaf", "program", "deaf", {"pause": 9}, inputs={"x": "sender.x"}, step=1)
    lab.federation(until=2)
    lab.start().wait(1).says('"sender"', f"{256 * MIB + 1} bytes, and the limit is {256 * MIB}")


def test_xml_entities_are_not_expanded_and_elements_may_nest_to_any_depth(lab):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(30))
    deep = "<note>" * 200_000 + "</note>" * 200_000
    (lab.folder / "a.xml").write_text(
        f'<!DOCTYPE objectModel [<!ENTITY e0 "ha">{entities}]><objectModel><objects>'
        f"<objectClass>{deep}<name>&e30;</name></objectClass></objects></objectModel>"
    )
    assert '"HLAobjectRoot.&e30;"' in lab.tactus("fom", "a.xml", "--json").wait().stdout


@unsanitized
def test_a_line_of_a_played_file_has_512_mib(lab):
    data = lab.folder / "data.csv"
    with data.open("wb") as file:
        file.writelines([b"time,x\n0,", *[b"1" * MIB] * 512])
    lab.federate("data", kind="player", file="data.csv")
    lab.start().wait(2).says("data.csv:2: the line is longer than 512 MiB")
    data.unlink()
