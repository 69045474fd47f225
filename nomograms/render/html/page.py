"""One HTML file that holds all it needs, and that a browser forbids to ask for anything else."""

from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from html import escape

from nomograms.claims.instruments.procedure import Instruments
from nomograms.language import current_language, say
from nomograms.reading.html import EMPTY_SEAL, sealed
from nomograms.render.document import Document
from nomograms.render.html import program
from nomograms.render.html.data import data_of
from nomograms.render.html.desk import Desk
from nomograms.render.html.panel import panel, tools
from nomograms.render.svg import inline_svgs

_PAGE = """\
<!DOCTYPE html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
{seal}
<title>{title}</title>
<link rel="icon" href="data:,">
<style>{style}</style>
<style>{papers}</style>
</head>
<body>
<main id="stage" tabindex="0" aria-label="{stage}">
{pages}
<div id="pane"></div>
</main>
{tools}
{panel}
<script type="application/json" id="data">{data}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def render_html(document: Document) -> bytes:
    """The sheets with no instruments."""
    desk = Desk(document.sheets)
    desk.lay_other_pages()
    return page_with(document.title, inline_svgs(document), desk, Instruments(()))


def page_with(title: str, svgs: Sequence[str], desk: Desk, instruments: Instruments) -> bytes:
    """The SVGs are those of the desk's sheets, and stand in the page unchanged."""
    papers = _papers(desk)
    text = _PAGE.format(
        language=current_language(),
        policy=_policy(program.script(), [program.style(), papers]),
        seal=EMPTY_SEAL,
        title=escape(title),
        style=program.style(),
        papers=papers,
        stage=escape(say("The chart")),
        pages="\n".join(f'<div class="page" id="page-{n}">{svg}</div>' for n, svg in enumerate(svgs, start=1)),
        tools=tools(),
        panel=panel(title, instruments.procedures),
        data=data_of(desk, instruments),
        script=program.script(),
    )
    return sealed(text.encode())


def has_own_program(data: bytes) -> bool:
    """Whether a page has the script and the style that this release writes."""
    elements = (f"<style>{program.style()}</style>", f'<script type="module">{program.script()}</script>')
    return all(element.encode() in data.replace(b"\r\n", b"\n") for element in elements)


def _papers(desk: Desk) -> str:
    """Without a size for each page, a browser prints on its own paper and shrinks the sheet to fit."""
    rules = []
    for number, sheet in enumerate(desk.sheets, start=1):
        width, height = f"{sheet.width_mm:g}", f"{sheet.height_mm:g}"
        if number == 1:  # for a browser that knows no named pages
            rules.append(f"@page {{ size: {width}mm {height}mm; margin: 0 }}")
        rules.append(f"@page paper-{number} {{ size: {width}mm {height}mm }}")
        rules.append(f"#page-{number} {{ page: paper-{number}; --width: {width}; --height: {height} }}")
    return "\n".join(rules)


def _policy(script: str, styles: Sequence[str]) -> str:
    """Only this script and these styles may run. The one picture is an empty icon, which saves a request for one."""
    allowed = f"script-src {_digest(script)}; style-src {' '.join(map(_digest, styles))}; img-src data:"
    return f"default-src 'none'; {allowed}; base-uri 'none'; form-action 'none'"


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
