import ast
import re
from string import Formatter

import pypdf
from measuring import ROOT

from nomograms.language import translations


def fields(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def test_every_text_of_the_code_has_a_translation_with_the_same_fields_and_no_other_has():
    nodes = (node for path in (ROOT / "nomograms").rglob("*.py") for node in ast.walk(ast.parse(path.read_bytes())))
    said = {
        node.args[0].value for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "say"
    }
    german = translations("de")
    assert said == german.keys() - {"decimal mark"}
    assert [english for english in said if fields(english) != fields(german[english])] == []


def test_a_german_sheet_has_the_authors_terms_and_no_decimal_point(drawn):
    text = pypdf.PdfReader(drawn("smetana", lang="de")).pages[0].extract_text()
    assert all(term in text for term in ("Sonderrechenstab", "Zunge", "Läufer", "0,011"))
    assert not re.search(r"\d\.\d", text)
