"""The script and the style of a page, gathered from their files. They are the same for every chart."""

import posixpath
import re
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

_SCRIPTS = Path(__file__).parent / "script"
_STYLES = Path(__file__).parent / "style"
_IMPORT = re.compile(r'^import \{([^}]*)\} from "([^"]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|function|class) (\w+))", re.MULTILINE)


@cache
def style() -> str:
    paths = [*_files(_STYLES, "*.css"), *_files(_SCRIPTS, "instruments/*.css")]
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


@cache
def script() -> str:
    """A page has no other files to import. So each module becomes a function, and its exports are what that returns."""
    sources = {_name(path): path.read_text(encoding="utf-8") for path in _files(_SCRIPTS, "**/*.js")}
    needs = {name: [_imported(name, each[2]) for each in _IMPORT.finditer(text)] for name, text in sources.items()}
    modules = [_enclosed(name, sources[name]) for name in TopologicalSorter(needs).static_order()]
    kinds = [f'  "{path.stem}": modules["{_name(path)}"],' for path in _files(_SCRIPTS, "instruments/*.js")]
    operations = [f'  ...modules["{_name(path)}"],' for path in _files(_SCRIPTS, "operations/*.js")]
    start = ['modules["main.js"].start({', *kinds, "}, {", *operations, "});"]
    return "\n".join(["const modules = {};", *modules, *start])


def _files(folder: Path, pattern: str) -> list[Path]:
    return sorted(folder.glob(pattern), key=Path.as_posix)


def _name(path: Path) -> str:
    return path.relative_to(_SCRIPTS).as_posix()


def _imported(importer: str, relative: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(importer), relative))


def _enclosed(name: str, source: str) -> str:
    def binding(statement: re.Match[str]) -> str:
        return f'const {{{statement[1].replace(" as ", ": ")}}} = modules["{_imported(name, statement[2])}"];\n'

    body = _EXPORT.sub("", _IMPORT.sub(binding, source))
    return f'modules["{name}"] = (() => {{\n{body}return {{ {", ".join(_EXPORT.findall(source))} }};\n}})();\n'
