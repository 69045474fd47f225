"""Costly steps whose results the tests share: many draw the same chart, or read the same file.

Each step depends only on its arguments and on the sheet's language and font. A step that raises is not remembered.
"""

from collections import OrderedDict
from copy import copy
from functools import partial
from itertools import tee

from msgspec.structs import astuple

from nomograms.api import composing, equations, request, verifying
from nomograms.api.job import Job
from nomograms.drawing.text import font
from nomograms.language import current_language
from nomograms.reading.pdf import document
from nomograms.structs import replace


class Memory:
    """The most recently used results of one step."""

    def __init__(self, most):
        self._most = most
        self._entries = OrderedDict()

    def recall(self, key, work):
        if key not in self._entries:
            # `work` is kept too. A key may name a function by its address, which must not pass to another.
            self._entries[key] = work(), work
            if len(self._entries) > self._most:
                self._entries.popitem(last=False)
        self._entries.move_to_end(key)
        return self._entries[key][0]


PLATES = Memory(most=100)
PLANS = Memory(most=60)
MEASURED_CHARTS = Memory(most=50)
CONTENTS = Memory(most=80)
SHEETS = Memory(most=60)
CLAIMS = Memory(most=40)
VERIFICATIONS = Memory(most=40)


def share_results(patch):
    """For as long as this MonkeyPatch lasts."""
    patch.setattr(request, "find_chart", partial(_chart, request.find_chart))
    patch.setattr(equations, "plans", partial(_plans, equations.plans))
    patch.setattr(document, "read_pdf", partial(_contents, document.read_pdf))
    patch.setattr(composing, "arrange", partial(_sheet, composing.arrange))
    patch.setattr(verifying, "verify_data", partial(_verification, verifying.verify_data))
    patch.setattr(verifying, "claim_of", partial(_claim, verifying.claim_of))
    measure = Job._measured
    patch.setattr(Job, "_measured", lambda job, chart: _measured_chart(measure, job, chart))


def _lettered_key(*arguments):
    return repr(arguments), current_language(), font._fallback.get()


def _chart(find_chart, name):
    chart = find_chart(name)

    def build(settings, scale):
        return PLATES.recall(_lettered_key(name, settings, scale), partial(chart.build, settings, scale))

    return replace(chart, build=build)


def _plans(plans, *arguments):
    """Each caller goes through the plans from the best. The search goes on only as far as any caller has asked."""

    def search():
        found, ahead = tee(plans(*arguments))
        next(ahead)  # so that a refusal is raised here
        return found

    yield from copy(PLANS.recall(_lettered_key(*arguments), search))


def _contents(read_pdf, data):
    return CONTENTS.recall(data, partial(read_pdf, data))


def _sheet(arrange, plate, paper_mm):
    parts = [part if isinstance(part, str) else id(part) for part in astuple(plate)]
    return SHEETS.recall(_lettered_key(parts, paper_mm), partial(arrange, plate, paper_mm))


def _claim(claim_of, recipe, chart=None):
    """A file and its damaged copies have one recipe, and so one claim."""
    if chart:
        return claim_of(recipe, chart)
    return CLAIMS.recall(_lettered_key(recipe), partial(claim_of, recipe))


def _verification(verify_data, file, data, stand_in, *arguments, **options):
    """A chart that stands in may differ from the file's own, unless it has just been drawn into that file."""
    verify = partial(verify_data, file, data, stand_in, *arguments, **options)
    if stand_in and options.get("rendered", True):
        return verify()
    return replace(VERIFICATIONS.recall((data, repr((arguments, options))), verify), file=file)


def _measured_chart(measure, job, chart):
    wanted = job.requests[chart]
    if wanted.chart.plan:
        return measure(job, chart)
    key = (chart, repr(wanted.settings), wanted.scale, wanted.paper, wanted.lang)
    return MEASURED_CHARTS.recall(key, partial(measure, job, chart))
