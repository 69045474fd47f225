import pytest

from nomograms import InputWarning, NomogramError
from nomograms.api.request import resolve

CLEAN = 'chart = "engel-2"\ntitle = "Österreich"\nlatitude = "47°30\'"\nellipsoid = "grs80"\n'


pytestmark = pytest.mark.filterwarnings("ignore::nomograms.InputWarning")


def read(tmp_path, content):
    (tmp_path / "layout.toml").write_bytes(content if isinstance(content, bytes) else content.encode())
    request = resolve(tmp_path / "layout.toml")
    return request.chart.name, request.title, {key: request.settings[key] for key in ("ellipsoid", "latitude")}


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", " \n\n\n\u00a0"),
        CLEAN.replace("chart", "Chart").replace("engel", "ENGEL").replace("grs80", "GRS 80").replace("lat", "LAT"),
        CLEAN.replace('"47°30\'"', "47,5"),
        CLEAN.replace('"engel-2"', "“engel-2”"),
        CLEAN.replace("Ö", "O\u0308"),
    ],
)
def test_a_layout_as_people_save_it_gives_the_clean_files_result(tmp_path, content):
    assert read(tmp_path, content) == ("engel-2", "Österreich", {"ellipsoid": "grs80", "latitude": 47.5})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (CLEAN + "lattitude = 3", "Did you mean 'latitude'"),
        (CLEAN + "Latitude = 3", "given twice"),
        (CLEAN + "[section]\na = 1", "Unknown key 'section'"),
        (CLEAN.replace("grs80", "sphere"), "Unknown ellipsoid"),
        ("latitude = 3", "must name one chart"),
        ("My chart\n" + CLEAN, "line 1"),
        ("chart = engel-1", 'key = "value"'),
        ("a = " + "[" * 5000, "nests too deeply"),
        ("#" * 2**21, "larger than the limit"),
        (b"\x89PNG\0\0\0\x81\xdc", "not a text file"),
        ("", "is empty"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_layout_is_explained(tmp_path, content, words):
    with pytest.raises(NomogramError, match=words) as error:
        read(tmp_path, content)
    assert "layout.toml" in str(error.value)


def test_a_comma_that_may_group_thousands_is_named(tmp_path):
    with pytest.warns(InputWarning, match="'latitude = 47,500' on line 3 is read as a decimal sign"):
        assert read(tmp_path, CLEAN.replace('"47°30\'"', "47,500"))[2]["latitude"] == 47.5
