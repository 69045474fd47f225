import datetime
import zipfile

import openpyxl
import pytest

from nomograms import InputWarning, NomogramError
from nomograms.claims.task import angle_input, length_input
from nomograms.inputs.rows import read_rows

CLEAN = "name,s,zenith\nGröße,6729.23,79°29'03.9\"\nB,1200.5,90\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
EXPECTED = [("Größe", pytest.approx(6729.23), pytest.approx(79.484417)), ("B", 1200.5, 90)]
INPUTS = [length_input("s", ""), angle_input("zenith", "", aliases=["z"]), angle_input("latitude", "")]
pytestmark = pytest.mark.filterwarnings("ignore::nomograms.InputWarning")


def read_file(path, **options):
    table = read_rows(path, INPUTS, ["s", "zenith"], **options)
    return [(row.cell(table.other_indices[0]), *table.values_of(row).values()) for row in table.rows]


def read(tmp_path, content, **options):
    (tmp_path / "a.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_file(tmp_path / "a.csv", **options)


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "mac-roman")),
        GERMAN,
        "sep=;\r\n" + GERMAN.replace("\n", ";;\r\n"),
        GERMAN.replace("6729", "6.729"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        "Sides, measured in May\n\n" + CLEAN.replace("\n", "\n,,\n\n"),
        CLEAN.replace("s,zenith", "S,ZENITH"),
        CLEAN.replace("s,zenith", "s (km),Zenith [°]").replace("6729.23", "6.72923").replace("1200.5", "1200.5m"),
        CLEAN.replace("79°29'03.9\"", '"79°29\'03.9"""').replace("6729.23", '"6729,23"'),
        CLEAN.replace("zenith", "z"),
        CLEAN.replace("zenith", "zenith (Gon)").replace(",90", ",100"),
        CLEAN.replace("s,zenith", "s in Metres,ZENITH_GON").replace(",90", ",100"),
        CLEAN.replace("zenith\n", "zenith\n,[m],[gon]\n").replace(",90", ",100"),
        GERMAN.replace(";90", ";90.000"),
        CLEAN.replace("B,", "name,s,zenith\nB,"),
    ],
)
def test_a_file_as_people_save_it_gives_the_clean_files_result(tmp_path, content):
    assert read(tmp_path, content) == EXPECTED


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (GERMAN.replace("1200,5", "1.200"), "could be a decimal or 1200"),
        (CLEAN.replace("1200.5", '"1,200"'), "could be a decimal or 1200"),
        (CLEAN.replace("1200.5", "1200,5"), "decimal commas"),
        ("name;s;zenith\nA;6.729,23;91.5\nB;1.280;97.25gon\nC;2410.5;90", "could be a decimal or 1280"),
        ("name;s;zenith\nA;1.280;79:29:03.9", "could be a decimal or 1280"),
        ("name;s;zenith\nA;1.280;91.5\nB;640;92.5", "could be a decimal or 1280"),
        ("name\ts\tzenith\nA\t1,280\t90", "could be a decimal or 1280"),
        ("name,s,zenith,latitude\nA,1200,5,90,\nB,1300,90,", "decimal commas"),
        (CLEAN.replace("zenith", "zenith (Grad)"), "two meanings"),
        (CLEAN + "name,zenith,s\nC,90,100", "other headings on line 4"),
        ("name,s,zenith (gon)\nA,100,88-31-40", "not a number of gon"),
        (b"PK\x03\x04 and no more", "is damaged"),
        (CLEAN.replace("zenith", "angle"), "no column zenith"),
        (CLEAN.replace("name", "lattitude"), "Did you mean 'latitude'"),
        (CLEAN.replace("name", "S"), "two columns"),
        (CLEAN.replace("s,", "s (yards),"), "unit is unknown"),
        ("name,s,zenith\n", "no rows"),
        (CLEAN.encode() + "Süd,1,90".encode("cp1252"), "mixes them"),
        (CLEAN.encode().replace(b"23", b"23 \xeb"), "mixes them"),
        (CLEAN.replace("B", "B\0"), "not a text file"),
        ("1,2,3\n", "no row of headings"),
    ],
)
def test_what_is_ambiguous_is_named(tmp_path, content, words):
    with pytest.raises(NomogramError, match=words):
        read(tmp_path, content)


@pytest.mark.parametrize(("decimal", "side_m"), [("comma", 1280), ("point", 1.28)])
def test_a_named_decimal_sign_settles_the_doubt(tmp_path, decimal, side_m):
    assert read(tmp_path, "name;s;zenith\nA;1.280;90", decimal=decimal) == [("A", side_m, 90)]


@pytest.mark.parametrize(
    ("names", "page"),
    [
        ("Děčín Győr", "cp1250"),
        ("Łódź Gdańsk", "cp1250"),
        ("Besançon Málaga Tromsø", "cp1252"),
        ("Eskişehir Muğla Kırşehir", "cp1254"),
        ("Высота", "cp1251"),
        ("Αθήνα Πάτρα", "cp1253"),
        ("東京タワー 富士山", "cp932"),
    ],
)
def test_a_code_page_is_detected_and_named(tmp_path, names, page):
    text = "name,s,zenith\n" + "".join(f"{name},100,90\n" for name in names.split())
    with pytest.warns(InputWarning, match=f"{page} is assumed.*--encoding"):
        assert [row[0] for row in read(tmp_path, text.encode(page))] == names.split()


def test_a_named_encoding_overrides_the_guess(tmp_path, recwarn):
    content = "name,s,zenith\nGyőr,100,90".encode("cp1250")
    assert (read(tmp_path, content, encoding="windows-1250")[0][0], len(recwarn)) == ("Győr", 0)
    for encoding, words in (("utf-8", "not text in utf-8"), ("klingon", "Unknown encoding"), ("hex", "Unknown enc")):
        with pytest.raises(NomogramError, match=words):
            read(tmp_path, content, encoding=encoding)


def workbook(tmp_path, *rows):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the survey"])
    sheet = book.create_sheet("Sides")
    for row in (["Sides"], [None, "name", "s", "zenith"], *([None, *row] for row in rows)):
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


def test_an_excel_workbook_is_read_with_the_angles_that_it_took_for_times(tmp_path):
    as_time = datetime.timedelta(hours=79, minutes=29, seconds=3.9)
    path = workbook(tmp_path, ["Größe", 6729.23, as_time], ["B", "1200,5", 90], [12, 1.285, datetime.time(20, 30)])
    assert read_file(path) == [*EXPECTED, ("12", 1.285, 20.5)]


@pytest.mark.parametrize(
    ("row", "words"),
    [(["A", "1.280", 90], "could be a decimal"), (["A", 1, datetime.date(2003, 5, 12)], "not an angle")],
)
def test_a_workbooks_doubtful_text_and_dates_are_refused(tmp_path, row, words):
    with pytest.raises(NomogramError, match=words):
        read_file(workbook(tmp_path, row))


def test_a_workbook_with_a_cell_in_its_far_corner_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "s"
    book.active["XFD1000000"] = 1
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(NomogramError, match="limit of"):
        read_file(tmp_path / "a.xlsx")


def test_an_opendocument_workbook_is_read(tmp_path):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    as_time = '<table:table-cell office:value-type="time" office:time-value="PT79H29M03.9S"/>'
    rows = [map(cell, ["name", "s", "zenith"]), [cell("Größe"), cell(6729.23), as_time], map(cell, ["B", 1200.5, 90])]
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    table = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="A">'
            f"{table}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    assert read_file(tmp_path / "a.ods") == EXPECTED
