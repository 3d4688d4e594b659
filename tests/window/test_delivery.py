"""A form has reached its holder only when they say so."""

from datetime import timedelta

from desktop.desk.form import Delivery
from desktop.desk.other_entries import correct
from desktop.desk.stationery import record_delivery
from desktop.forms.handover import handover_pdf
from desktop.record.store import Query
from desktop.shift.handover import report_now
from desktop.views.filed_forms import register
from tests.controller import choose_file
from tests.support import ONE_WAY, action, go, text_of, work

ISSUED = f"{ONE_WAY}; authorise A from=ALD with=ticket"


def reached(desk):
    return {each.reached for each in register(desk, Query(train="A"), 9)}


def test_a_saved_form_is_chased_until_it_is_read_back(controller, clock):
    issue = work(desk := controller.desk, ISSUED)
    record_delivery(desk.actor, issue.entry, [f.ref for f in issue.forms], Delivery.SAVED, "a.pdf")
    clock.now += timedelta(minutes=5)
    controller.settle()
    controller.screen.tick()
    assert "nobody has said that it came" in controller.banner and reached(desk) == {"Only saved"}
    controller.screen.open_train("A")
    assert "the form in your hand" in controller.questions[0].check.question.put
    controller.record()
    assert not controller.wizard.page.warning and reached(desk) == {"Received: saved"}


def test_a_departure_on_a_form_that_never_went_is_warned_of_and_still_recorded(controller):
    work(desk := controller.desk, f"{ISSUED}; read-back A")
    controller.settle()
    controller.screen.open_train("A")
    assert "Nothing has been printed or dictated" in controller.wizard.warning.text()
    controller.record()
    assert (
        desk.situation.entry.kind == "depart" and "not known to have" in desk.situation.entry.body
    )
    assert reached(desk) == {"Not sent"}
    assert "not known to have" in text_of(handover_pdf(report_now(desk, None)))
    work(desk, "arrive A")
    assert not desk.situation.notes("ALD-BRK").undelivered


def test_the_driver_s_word_ends_the_warning(controller):
    work(desk := controller.desk, f"{ISSUED}; read-back A")
    controller.settle()
    controller.screen.open_train("A")
    controller.click(controller.wizard.has_it)
    assert desk.situation.entry.text == "The driver of A says that they have Notice 1 and Ticket 1."
    assert not controller.wizard.page.warning and reached(desk) == {"Received"}
    correct(desk.actor, desk.situation.entry.number, "I had the wrong driver.")
    controller.settle()
    assert controller.wizard.page.warning and reached(desk) == {"Not sent"}


def test_a_dictation_that_is_broken_off_is_in_the_record(controller):
    issue = work(desk := controller.desk, ISSUED)
    controller.screen.paper.deliveries.dictate(issue.entry)
    controller.settle()
    controller.type(controller.dialog.serial, "ALD-7")
    controller.press(controller.dialog, "Stop")
    assert desk.situation.entry.kind == "dictation-broken-off"
    assert desk.situation.notes("ALD-BRK").undelivered["A"].broken_off
    assert "ALD-7" in desk.situation.entry.text and reached(desk) == {"Part dictated", "Not sent"}


def test_the_keys_give_the_forms_of_the_call_in_front_whoever_issued_them(controller):
    work(
        desk := controller.desk, f"{ISSUED}; train-at B at=DAR; fail-signal at=DAR section=DAR-ELL"
    )
    work(desk, "train-at C at=CAR")
    controller.settle()
    controller.screen.open_train("B")
    controller.record()
    controller.screen.open_train("A")
    assert controller.wizard.giving["printed"].isVisible() and "Ticket 1" in controller.paper
    controller.screen.open_train("C")
    controller.menu("Forms", "Show the latest")
    assert "no form to C" in controller.toast


def test_special_arrangements_have_a_paper_of_our_own(controller):
    order = "authorise A from=DAR with=special approved_by='J. Manager'"
    issue = work(controller.desk, f"lose item=half:DAR; {order}", "DAR-ELL")
    controller.screen.printing.issued(issue.entry)
    controller.settle()
    text = text_of(controller.screen.printing.preview.pdf)
    assert "Special Authority" in text and "J. Manager" in text and "Pilotstaff’s own" in text


def test_the_pack_and_the_figures_come_from_the_window(controller, tmp_path, monkeypatch):
    work(controller.desk, go("4SA8", "ALD", "signal"))
    for item, said in (("Incident pack", "4SA8"), ("Figures", "a train departed 1")):
        controller.menu("Record", item)
        controller.press(controller.dialog, "Show it")
        preview = controller.screen.printing.preview
        assert said in text_of(preview.pdf)
        preview.close()
    choose_file(monkeypatch, tmp_path / "f.csv")
    controller.menu("Record", "Figures")
    controller.press(controller.dialog, "Export")
    assert "movements,,1" in (tmp_path / "f.csv").read_text("utf-8-sig")


def test_the_duty_to_speak_directly_outlasts_a_train_that_does_not_pass_through(desk):
    section = next(
        each for each in desk.situation.network.sections.values() if each.book.in_cabinet
    )
    near = section.cabinet
    script = f"""report-unauthorised X; arrive X at={near}; withdraw item=staff
        {go("A", near, "staff")}; set-back A; arrive A
        authorise A from={near} to={near} with=staff; read-back A; depart A; arrive A"""
    work(desk, script, section.id)
    order = action(f"authorise A from={near} with=staff via=shunter", section.id)
    assert desk.actor.act(order).refusal.rule == "T5"
