"""A short PDF for each place of a report."""

from __future__ import annotations

import itertools
import os
from collections.abc import Sequence

from ..core.base.errors import RadklimError, from_os
from ..core.base.files import safe_name
from ..core.base.i18n import speaking
from ..core.base.progress import Monitor
from ..core.model.places import Place
from ..core.questions.report_facts import ReportFacts
from ..core.questions.report_summary import short
from ..host.open_files import scratch_project
from ..report.pages import ReportLayout
from .outputs import Outputs
from .values import as_text

_MOST_FIELDS = 12


def certificate_paths(out: Outputs, places: Sequence[Place]) -> list[str]:
    """Return a file for each place, named by its id."""
    if not places:
        raise RadklimError("Choose a layer of places, or a single place.")
    folder, names = out.folder("OUTPUT_FOLDER"), dict[str, str]()
    for place in places:
        stem = safe_name(place.id) or "_"
        choices = itertools.chain([stem], (f"{stem} ({number})" for number in itertools.count(2)))
        name = next(name for name in choices if name.casefold() not in names)
        names[name.casefold()] = name
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise from_os(error, folder) from None
    return [out.checked(os.path.join(folder, f"{name}.pdf")) for name in names.values()]


def _own_fields(place: Place) -> str:
    fields = zip(place.origin.fields().names(), map(as_text, place.origin.attributes())) if place.origin else ()
    filled = [f"{name}: {short(text, 80)}" for name, text in fields if text and text != place.id and name != "fid"]
    return "  ·  ".join(filled[:_MOST_FIELDS])


def print_certificates(out: Outputs, facts: ReportFacts, paths: Sequence[str], language: str) -> None:
    of_entry = facts.of_entry or (lambda _: facts)
    for entry in facts.entries if facts.gauge else ():  # reads each gauge's cell now, and not in the GUI's thread
        of_entry(entry)
    staged = [out.staging.path_for(path) for path in paths]

    def lay_out(alive: Monitor) -> None:
        with speaking(language), scratch_project() as project:
            for done, entry in enumerate(facts.entries):
                layout = ReportLayout(of_entry(entry), None, alive.part(done / len(paths), (done + 1) / len(paths)))
                layout.publish_certificate(paths[done], staged[done], project, _own_fields(entry.place))

    out.with_layouts(os.path.dirname(paths[0]), lay_out)
