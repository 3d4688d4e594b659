"""Records as released versions stored them. These files are never regenerated: only added to."""

import shutil
from pathlib import Path

from desktop.desk.body import body_of
from desktop.desk.desk import Desk
from desktop.desk.people import sign_in
from desktop.desk.register import as_it_stands, register
from desktop.forms.authority import form_pdf
from desktop.record.store import Query, Record
from desktop.record.verify import verify
from tests.support import PASSWORD, text_of, work


def test_format_1_opens_whole_and_can_be_worked(tmp_path):
    """It has every kind of event and form that the format had."""
    shutil.copy(Path(__file__).with_name("format_1.db"), tmp_path)
    with Record(tmp_path / "format_1.db") as record:
        desk = Desk(record)
        assert verify(record).fault == ""
        assert (
            len({type(event) for entry in record.entries() for event in body_of(entry).events})
            == 50
        )
        forms = [as_it_stands(desk, each) for each in register(desk, Query(), 1000)]
        assert len({each.form.ref.kind for each in forms}) == 8
        assert text_of(form_pdf(forms, reprint=True)).count("COPY") == 9
        sign_in(desk, "Sam", PASSWORD)
        assert "with the pilot staff" in work(desk, "arrive Ōtaki").entry.text
