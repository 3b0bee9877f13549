"""CSV files read the same however a spreadsheet saved them, and written text stays text."""

import csv

import numpy as np
import pytest

from boxstrip.errors import InputError
from boxstrip.io.csv_table import read_table, write_table

PLAIN = "name,a,t_w\n桁1,3200,4.5\n#2,800,-0.125\n"
SEMICOLONS = PLAIN.replace(",", ";").replace(".", ",")
FORMS = {
    "plain": PLAIN,
    "semicolons and decimal commas": SEMICOLONS,
    "tabs": PLAIN.replace(",", "\t"),
    "tabs and decimal commas": SEMICOLONS.replace(";", "\t"),
    "quoted decimal commas": 'name,a,t_w\n桁1,3200,"4,5"\n#2,800,"-0,125"',
    "title": "Panels\n" + PLAIN,
    "padded title": "Panels,,\n,,\n" + PLAIN,
    "title as wide as the table": "Panels, webs, flanges\n\n" + PLAIN,
    "title wider than the table": "Panels, webs, flanges, rollers\n" + PLAIN,
    "title with commas over semicolons": "Panels, webs, flanges\n" + SEMICOLONS,
    "details above": "Series,3\nDate,2024-05-01\n" + PLAIN,
    "comments": "# one, two, three\n" + PLAIN + "# checked, twice\n",
    "header as a comment": "# " + PLAIN,
    "empty rows": PLAIN.replace("\n", "\n\n,,\n  \n"),
    "separator line": "sep=|\n" + PLAIN.replace(",", "|"),
    "spaces": PLAIN.replace(",", " , "),
    "trailing separators": PLAIN.replace("\n", ",\n"),
    "unnamed index": ",name,a,t_w\n0,桁1,3200,4.5\n1,#2,800,-0.125\n",
    "header in other letters": PLAIN.replace("name,a,t_w", "NAME,A,T W"),
    "remarks with semicolons": "name,a,t_w,note\n桁1,3200,4.5,x;y\n#2,800,-0.125,x;z\n",
    "thousands": 'name,a,t_w\n桁1,"3,200.0",\uff14.\uff15\n#2,8E2,\u22120.125\n',
    "thousands with decimal commas": SEMICOLONS.replace("3200", "3\xa0200"),
}


@pytest.fixture
def table(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "panels.csv"
        path.write_bytes(text.encode(encoding))
        return read_table(path)

    return read


def contents(table):
    return table.text("name"), table.numbers("a").tolist(), table.numbers("t_w").tolist()


@pytest.mark.parametrize("form", FORMS)
def test_layouts(table, form):
    assert contents(table(FORMS[form])) == (["桁1", "#2"], [3200, 800], [4.5, -0.125])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp932"])
def test_encodings_with_crlf(table, encoding):
    assert contents(table(SEMICOLONS.replace("\n", "\r\n"), encoding)) == contents(table(PLAIN))


def test_lines_columns_and_defaults(table):
    read = table('Title\n\nname,e,E\n"two\nlines",1,\n\nb,2,3\n')
    assert (read.columns, read.lines, len(read)) == (("name", "e", "E"), (4, 7), 2)
    assert (read.find("Name"), read.find("E"), read.find("nu")) == ("name", "E", None)
    assert read.numbers("E", default=9).tolist() == [9, 3]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("a\n1,5\n2\n", [1.5, 2]),
        ("a,b\n1.500,2\n", [1.5]),
        ("a;b\n1,500;0,3\n", [1.5]),
        ("a;b\n-1.500;0.3\n", [-1.5]),
        ("a;b\n1.234.567;1\n1.234,5;1\n", [1234567, 1234.5]),
    ],
)
def test_the_other_cells_settle_the_decimal_mark(table, text, values):
    assert table(text).numbers("a").tolist() == values


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a;b\n1,500;2\n", "line 2, column a: '1,500' could be 1.5 or 1500; write 1,5 or 1500"),
        ("a;b\n2,000;2\n", "could be 2 or 2000; write 2 or 2000"),
        ("a;b\n1,234;2\n", "could be 1.234 or 1234; write 1,2340 or 1234"),
        ("a;b\n3.200;2\n", "could be 3.2 or 3200"),
        ("a;b\n3.200;0,3\n", "could be 3.2 or 3200"),
        ('a,b\n"3,200",0.3\n', "could be 3.2 or 3200"),
        ("a,b\n1,5,2\n", r"line 2: has 3 cells, but the header \(line 1\) names 2"),
        ("a,b,c\n1,2,\n1,5,2,\n", "line 3: has 4 cells"),
        ("a,b,c\n1,2,3\n1,2\n", "line 3: has 2 cells"),
        ('a,b\n1,"x\n2,y\n', "line 2: not valid CSV"),
        ("a,b\n,2\n", "line 2, column a: is empty"),
        ("a,b\nmm,mm\n1,2\n", "line 2, column a: 'mm' is not a number"),
        *[
            (f"a,b\n{cell},2\n", "is not a number")
            for cell in ("nan", "1e999", "10²", "1_0", "1 2", "-", "#N/A")
        ],
        ("x,b\n1,2\n", r"a: no such column in the header \(x, b\)"),
        ("a,a\n1,2\n", "two columns are named 'a'"),
        ("a,b\n", "has no rows"),
        ("name,a\nG1,2\nTotal,2\n", "line 3: 'Total' looks like a summary"),
        ("1,2\n3,4\n", "has no header"),
    ],
)
def test_doubt_is_refused(table, text, message):
    with pytest.raises(InputError, match=f"panels.csv: .*{message}"):
        table(text).numbers("a")


def test_two_columns_that_differ_only_in_case(table):
    with pytest.raises(InputError, match="could be column T_w or T_W"):
        table("T_w,T_W\n1,2\n").find("t_w")


def test_written_text_is_no_formula_and_reads_back(tmp_path):
    names = ["=1+1", "+a", "-b", "@c", "'=d", 'say "a, b"', "箱桁"]
    values = np.random.default_rng(0).normal(size=len(names))
    write_table(tmp_path / "out.csv", ["name", "x", "=y"], zip(names, values, [np.nan] * 7, strict=True))
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["name", "x", "'=y"]
    assert [row[0] for row in rows[:4]] == ["'=1+1", "'+a", "'-b", "'@c"]
    assert {row[2] for row in rows} == {""}
    read = read_table(tmp_path / "out.csv")
    assert (read.text("name"), read.numbers("x").tolist()) == (names, values.tolist())


def test_a_failed_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "out.csv"
    write_table(path, ["x"], [[1]])
    with pytest.raises(ZeroDivisionError):
        write_table(path, ["x"], ([1 / x] for x in (1, 0)))
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"x\r\n1\r\n", [path])
