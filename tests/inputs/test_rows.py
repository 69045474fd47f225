import pytest

from nomograms import NomogramError
from nomograms.inputs.quantities import parse_angle_deg, parse_length
from nomograms.inputs.rows import read_rows

CLEAN = "name,s,zenith\nGröße,6729.23,79°29'03.9\"\nB,1200.5,90\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def read(tmp_path, content):
    (tmp_path / "a.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    table = read_rows(tmp_path / "a.csv", ["s", "zenith", "latitude"], ["s", "zenith"])
    rows = [table.cells_of(row) for row in table.rows]
    return [(r["name"], parse_length(table.check_number("s", r["s"]), "m"), parse_angle_deg(r["zenith"])) for r in rows]


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        GERMAN,
        "sep=;\r\n" + GERMAN.replace("\n", ";;\r\n"),
        GERMAN.replace("6729", "6.729"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        "Sides, measured in May\n\n" + CLEAN.replace("\n", "\n,,\n\n"),
        CLEAN.replace("s,zenith", "S,ZENITH"),
        CLEAN.replace("s,zenith", "s (km),Zenith [°]").replace("6729.23", "6.72923").replace("1200.5", "1200.5m"),
        CLEAN.replace("79°29'03.9\"", '"79°29\'03.9"""').replace("6729.23", '"6729,23"'),
        CLEAN.replace("B,", "name,s,zenith\nB,"),
    ],
)
def test_a_file_as_people_save_it_gives_the_clean_files_result(tmp_path, content):
    assert read(tmp_path, content) == [("Größe", pytest.approx(6729.23), pytest.approx(79.484417)), ("B", 1200.5, 90)]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (GERMAN.replace("1200,5", "1.200"), "could be a decimal or 1200"),
        (CLEAN.replace("1200.5", '"1,200"'), "could be a decimal or 1200"),
        (CLEAN.replace("1200.5", "1200,5"), "decimal commas"),
        (CLEAN.replace("zenith", "z"), "no column zenith"),
        (CLEAN.replace("name", "lattitude"), "Did you mean 'latitude'"),
        (CLEAN.replace("name", "S"), "two columns"),
        (CLEAN.replace("s,", "s (yards),"), "Did you mean 's'"),
        ("name,s,zenith\n", "no rows"),
        (CLEAN.replace("Größe", "Высота").encode("cp1251"), "Save it as plain text in UTF-8"),
        (CLEAN.encode() + "Süd,1,90".encode("cp1252"), "mixes them"),
        ("1,2,3\n", "no row of headings"),
    ],
)
def test_what_is_ambiguous_is_named(tmp_path, content, words):
    with pytest.raises(NomogramError, match=words):
        read(tmp_path, content)
