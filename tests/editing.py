"""Reading and damaging written files without the package's own readers. Places are in mm, y upwards."""

import copy
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pypdf
import pytest
from pypdf.generic import (
    ArrayObject,
    ByteStringObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    PdfObject,
)

MM_PER_PT = 25.4 / 72
SVG = "{http://www.w3.org/2000/svg}"


def open_for_editing(path, page=0):
    return EditablePdf(path, page) if path.suffix == ".pdf" else EditableSvg(path)


class Editable:
    """`strokes` holds the paths of two points, and `texts` each text as (string, place)."""

    def stroke_at(self, foot, towards):
        """The stroke that starts nearest to a place and points a given way."""
        along = self.strokes[:, 1] - self.strokes[:, 0]
        is_tick = (along @ (towards - foot) > 0) & (np.linalg.norm(along, axis=1) < 6)
        return int(np.where(is_tick, np.linalg.norm(self.strokes[:, 0] - foot, axis=1), np.inf).argmin())

    def text_at(self, place, numeral):
        """The text nearest to a place that has a numeral's digits. PDF strings hold other signs in codes."""

        def digits(text):
            return re.sub(r"\\\d{3}|[^0-9.]", "", text)

        distances = [
            np.linalg.norm(at - place) if digits(text) == digits(numeral) else np.inf for text, at in self.texts
        ]
        assert min(distances) < np.inf
        return int(np.argmin(distances))

    def sideways(self, index, distance_mm):
        along = self.strokes[index, 1] - self.strokes[index, 0]
        return self.strokes[index] + distance_mm * along[::-1] * (1, -1) / np.linalg.norm(along)


class EditablePdf(Editable):
    def __init__(self, path, page=0):
        self.file = pypdf.PdfWriter(clone_from=path)
        self.page = self.file.pages[page]
        self.content = self.page.get_contents().get_data().decode("latin-1")
        self._strokes = list(re.finditer(r"^(\S+) (\S+) m (\S+) (\S+) l S$", self.content, re.MULTILINE))
        self._texts = list(re.finditer(r"(\S+) (\S+) Tm [^(]*\(((?:[^\\)]|\\.)*)\) Tj", self.content))
        self.strokes = np.array([match.groups() for match in self._strokes], float).reshape(-1, 2, 2) * MM_PER_PT
        self.texts = [(match[3], np.array(match.groups()[:2], float) * MM_PER_PT) for match in self._texts]
        self._edits = []

    def replace_stroke(self, index, *strokes):
        paths = ("{:.4f} {:.4f} m {:.4f} {:.4f} l S".format(*stroke.ravel() / MM_PER_PT) for stroke in strokes)
        self._edits.append((*self._strokes[index].span(), "\n".join(paths)))

    def copy_text(self, source, target):
        self._edits.append((*self._texts[target].span(3), "" if source is None else self._texts[source][3]))

    def transform(self, x_factor=1, y_factor=1, right_mm=0, up_mm=0):
        self._edits.append((0, 0, f"{x_factor} 0 0 {y_factor} {right_mm / MM_PER_PT} {up_mm / MM_PER_PT} cm\n"))

    def paint_stroke(self, index, state):
        """Draw one stroke after these operators."""
        self._edits.append((*self._strokes[index].span(), f"q {state} {self._strokes[index][0]} Q"))

    def surround(self, before="", after=""):
        self._edits += [(0, 0, f"q {before}\n"), (len(self.content), len(self.content), f"\nQ {after}")]

    def add_object(self, entries, content=None):
        """A reference to a new dictionary, or to a stream with this content."""
        added = pdf_value(entries)
        if content is not None:
            added = DecodedStreamObject()
            added.update(pdf_value(entries))
            added.set_data(content.encode("latin-1"))
        return self.file._add_object(added)

    def add_resource(self, kind, name, value):
        self.page["/Resources"].setdefault(NameObject(f"/{kind}"), DictionaryObject()).update(pdf_value({name: value}))

    @property
    def fonts(self):
        return [font.get_object() for font in self.page["/Resources"]["/Font"].values()]

    def edit_recipe(self, change):
        self.file.add_metadata({"/Keywords": change(self.file.metadata["/Keywords"])})

    def save(self, folder):
        content = self.content
        for start, end, new in sorted(self._edits, reverse=True):
            content = content[:start] + new + content[end:]
        stream = DecodedStreamObject()
        stream.set_data(content.encode("latin-1"))
        self.page.replace_contents(stream)
        self.file.write(folder / "edited.pdf")
        return folder / "edited.pdf"


class EditableSvg(Editable):
    def __init__(self, path):
        self.tree = ElementTree.parse(path)
        self.root = self.tree.getroot()
        self.height_mm = float(self.root.get("height").removesuffix("mm"))
        groups = [group for group in self.root.iter(f"{SVG}g") if "stroke" in group.attrib]
        self._strokes = [(group, path) for group in groups for path in group if path.get("d").count("L") == 1]
        self._texts = [group for group in self.root.iter(f"{SVG}g") if group.find(f"{SVG}text") is not None]
        ends = np.array([re.split("[ L]", path.get("d")[1:]) for _, path in self._strokes], float)
        self.strokes = self._flipped(ends.reshape(-1, 2, 2))
        self.texts = [
            (group.find(f"{SVG}text").text, self._flipped(np.array(group.get("transform")[:-1].split()[-2:], float)))
            for group in self._texts
        ]
        self._letters = [group.findall(f"{SVG}use") for group in self._texts]

    def _flipped(self, places):
        return places * (1, -1) + (0, self.height_mm)

    def replace_stroke(self, index, *strokes):
        group, path = self._strokes[index]
        group.remove(path)
        for stroke in strokes:
            ElementTree.SubElement(group, f"{SVG}path", d="M {},{} L {},{}".format(*self._flipped(stroke).ravel()))

    def copy_text(self, source, target):
        """Only the visible letters change; the clear text for search stays as it was."""
        for letter in self._letters[target]:
            self._texts[target].remove(letter)
        self._texts[target].extend([] if source is None else copy.deepcopy(self._letters[source]))

    def transform(self, x_factor=1, y_factor=1, right_mm=0, up_mm=0):
        for layer in self.root.findall(f"{SVG}g"):
            layer.set("transform", f"translate({right_mm} {-up_mm}) scale({x_factor} {y_factor})")

    def paint_stroke(self, index, attributes):
        self._strokes[index][1].attrib |= attributes

    def edit_recipe(self, change):
        metadata = self.root.find(f"{SVG}metadata")
        metadata.text = change(metadata.text)

    def save(self, folder):
        self.tree.write(folder / "edited.svg")
        return folder / "edited.svg"


def pdf_value(value):
    """Plain Python as PDF objects. A string is a name, and bytes are a string."""
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(f"/{key}"): pdf_value(each) for key, each in value.items()})
    if isinstance(value, list):
        return ArrayObject(map(pdf_value, value))
    if isinstance(value, str):
        return NameObject(f"/{value}")
    return (
        ByteStringObject(value)
        if isinstance(value, bytes)
        else (NumberObject if isinstance(value, int) else FloatObject)(value)
    )


def converted(command, source, target):
    """Run a tool on a file. The test is skipped where the tool is not installed."""
    if not shutil.which(command.split()[0]):
        pytest.skip("the tool is not installed")
    subprocess.run([word.format(source=source, target=target) for word in command.split()], check=True)
    return target
