"""`boxstrip plot`, `report` and `export`, as a user runs them."""

import json
from base64 import b64decode
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import matplotlib as mpl
import pytest

import boxstrip as bs
from boxstrip.io.csv_table import read_table
from commands import run_line
from sweeping import study

TITLE = "中谷橋 $5 & $6 <script>x</script>"
CASE = f"""
title = "{TITLE}"
units = {{ force = "$k", length = "<m>" }}
material = {{ E = 2e8, nu = 0.3 }}
section = {{ cells = [3, 3], depth = 2, top = 0.014, bottom = 0.012, webs = 0.01 }}
girder = {{ length = 30 }}
supports = [{{ z = 0, type = "clamped", name = "<i>root" }}]
loads = [
  {{ type = "line", node = "T1", force = [0, -10, 0], case = "_$a$ <b>" }},
  {{ type = "line", node = "T1", force = [0, -20, 0], case = "live" }},
]
probes = [{{ name = "<img src=x>", wall = ["T0", "T1"], s = 1, z = 0 }}]
analysis = {{ theory = "hinged", order = 4, tolerance = 0.5 }}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pictures")
    (folder / "case.toml").write_text(CASE, encoding="utf-8")
    bs.save(bs.solve(bs.read_case(folder / "case.toml")), folder / "result.h5")
    bs.run_sweep(
        study({"section.depth": [2, 3], "section.top": [0.01, 0.02]}), folder / "sweep.h5", workers=1
    )
    (folder / "cut.h5").write_bytes((folder / "result.h5").read_bytes()[:5000])
    return folder


@pytest.fixture(autouse=True)
def _inside(folder, monkeypatch):
    monkeypatch.chdir(folder)


@pytest.mark.parametrize(
    ("options", "shown"),
    [
        ("case.toml", [TITLE, "10 $k/<m>", "1  <img src=x>"]),
        ("case.toml -k input --load-case live", ["Section, seen from +z; load case live", "20 $k/<m>"]),
        ("result.h5 -k input --load-case '_$a$ <b>'", ["Section, seen from +z; load case _$a$ <b>"]),
        ("case.toml --load-case live", ["beam theory"]),
        ("result.h5 --at 2", [TITLE, "sigma_z ($k/<m>²) at z = 2 <m>", "\u200b_$a$ <b>", "live"]),
        ("case.toml -k distortion --load-case live --theory vlasov --theory hinged", ["vlasov theory"]),
        (
            "result.h5 -k along -q uy --wall T1 T0 --s 0 --label A --label B",
            ["Wall T1-T0 at s = 0, node T1", "B"],
        ),
        ("result.h5 -k generalized --title Mine", ["Mine", "Distortional generalized force, on shape 1"]),
        ("result.h5 -k generalized -q 'Q v B1-T1'", ["Generalized force on v B1-T1"]),
        ("result.h5 -k widths --panel T0-T1", ["T0-T1, live"]),
        ("result.h5 -k modes --mode 5", ["motion in the plane"]),
        ("sweep.h5 -q peak_uy --where section.top=0.02", ["Peak deflection; section.top = 0.02"]),
        ("sweep.h5 --y section.depth", ["section.depth", "section.top"]),
    ],
)
def test_kinds_show_names_as_typed(options, shown):
    with mpl.rc_context({"svg.fonttype": "none"}):
        assert json.loads(run_line(f"plot {options} -o a.svg --json").stdout) == {"output": "a.svg"}
    assert set(shown) <= {text.text for text in ElementTree.parse("a.svg").iterfind(".//{*}text")}


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.words, self.links = set(), [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.words.append(data)


def test_report_is_whole_and_names_stay_text():
    assert run_line("report result.h5 --load-case '_$a$ <b>'").stdout == "result.html\n"
    page = Page(Path("result.html").read_text(encoding="utf-8"))
    assert not page.tags & {"script", "i", "b", "m", "link"}
    assert {TITLE, "Load case: _$a$ <b>", "<i>root", "<img src=x>", "300", "-4500"} <= set(page.words)
    assert any(word.endswith(" singular") for word in page.words)
    images = [link.removeprefix("data:image/svg+xml;base64,") for link in page.links if link[0] != "#"]
    assert len(images) == 10  # the whole input, this load case's loads, and eight of its results
    assert all(
        ElementTree.fromstring(b64decode(image, validate=True)).tag.endswith("svg") for image in images
    )


def test_each_load_case_of_a_report_shows_its_own_loads():
    with mpl.rc_context({"svg.fonttype": "none"}):
        run_line("report result.h5")
    shown = []
    for part in Path("result.html").read_text(encoding="utf-8").split("<h2")[1:]:
        first = ElementTree.fromstring(b64decode(Page(part).links[0].partition(",")[2]))
        shown.append({text.text for text in first.iterfind(".//{*}text")} & {"10 $k/<m>", "20 $k/<m>"})
    assert shown == [{"10 $k/<m>", "20 $k/<m>"}, {"10 $k/<m>"}, {"20 $k/<m>"}]


def test_export():
    run_line("export result.h5 --table forces --at 10 --load-case live -o a.csv")
    assert read_table("a.csv").numbers("Mx") == pytest.approx([20 * 20**2 / 2])
    run_line("export sweep.h5 -o a.csv")
    assert read_table("a.csv").numbers("section.depth").tolist() == [2, 2, 3, 3]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plot none.toml", "none.toml: cannot be read"),
        ("plot cut.h5", "cut.h5: is truncated"),
        ("plot case.toml -o b.jpg", "end it in .png"),
        ("plot case.toml -o no/b.png", "cannot be written"),
        ("plot case.toml -k modes --at 0", "--at: does not apply to 'modes'"),
        ("plot case.toml --at 99", "case.toml: z: 99 is out of range"),
        ("plot case.toml --load-case liv", "did you mean 'live'"),
        ("plot case.toml -k input --load-case live --load-case live", "draws one load case"),
        ("plot case.toml --label one", "give 2 different ones"),
        ("plot case.toml result.h5 -k input", "draws one file"),
        ("plot case.toml -k map", "is no sweep"),
        ("plot sweep.h5 -k stress", "use --kind curves or map"),
        ("plot sweep.h5 --where section.top", "needs a path and a value"),
        ("report sweep.h5", "holds a sweep; give a result file"),
        ("report case.toml -o b.pdf", "end it in .html"),
        ("export sweep.h5 -o b.vtu", "exported whole"),
        ("export case.toml -o case.toml", "is also the input"),
    ],
)
def test_bad_input(folder, line, message):
    before = set(folder.iterdir())
    ran = run_line(line)
    assert (ran.exit_code, ran.stdout) == (2, "")
    assert message in ran.stderr
    assert set(folder.iterdir()) == before
