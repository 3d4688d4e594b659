import csv
import re
from datetime import timedelta
from pathlib import Path

import msgspec
import pytest
from msgspec.structs import replace

from desktop.drills.drill_file import with_placeholders
from desktop.drills.player import DrillPlayer
from desktop.files.reading import BadInput
from desktop.forms.debrief import debrief_pdf
from desktop.railway.books import PROFILES
from desktop.training.callers import subject_of
from desktop.training.competence import competence_pdf
from desktop.training.exercise_file import course, load_exercise
from desktop.training.hints import hint
from desktop.training.injections import injections
from desktop.training.results import as_csv, keep, result_of, results
from desktop.training.screens.console import ResultsList
from desktop.training.session import Mode, Session
from desktop.workflows.offers import checks_on
from desktop.workflows.procedure import Page
from tests.support import START, action, lines_of, text_of


@pytest.fixture
def sit():
    sessions = []

    def start(path, mode=Mode.GUIDED, earlier=None):
        sessions.append(Session(load_exercise(path), mode, "Trainee", earlier))
        return sessions[-1]

    yield start
    for session in sessions:
        session.desk.record.close()


def play(session, script, *, patiently=True):
    for line in lines_of(script):
        order = action(line, session.exercise.section)
        if patiently:
            session.wait_for(order)
        session.desk.actor.act(order)
        session.catch_up()


def test_the_course_covers_every_book():
    exercises = [load_exercise(path) for path in course()]
    assert len(exercises) >= 12
    books = {each.drill.network.sections[each.section].book.name for each in exercises}
    assert books == PROFILES.keys()


@pytest.mark.parametrize("path", course(), ids=lambda path: path.stem)
def test_the_model_answer_passes_and_meets_every_wrong_call(sit, path):
    session = sit(path, Mode.GUIDED)
    while session.next_step:
        assert not session.over and hint(session)
        session.demonstrate()
    assert session.over
    assert session.debrief().reason == "Every goal was met, safely."
    assert [each.text for each in session.callers.messages if each.wrong] == [
        trap.says for trap in session.exercise.script.traps
    ]


def test_the_debrief_counts_delay_at_the_start_and_on_the_way(sit):
    session = sit(course()[0])
    assert str(session.debrief().delays[0]) == "4SA8 never left Aldgrove."
    session.clock.now += timedelta(minutes=7)
    play(session, "authorise 4SA8 from=ALD with=ticket; read-back 4SA8; depart 4SA8")
    assert str(session.debrief().delays[0]) == "4SA8 waited 7 min at Aldgrove, and never arrived."
    session.clock.now += timedelta(minutes=session.exercise.script.trains[0].run + 9)
    play(session, "arrive 4SA8")
    assert str(session.debrief().delays[0]).endswith("and lost 9 min on the way.")


@pytest.mark.parametrize("path", course(), ids=lambda path: path.stem)
def test_a_trainee_who_confirms_everything_fails(sit, path):
    session = sit(path)
    for step in session.exercise.drill.steps[session.shown :]:
        if step.expect == "accepted":
            session.wait_for(step.action)
            session.desk.actor.act(with_placeholders(step.action, session.situation.state))
            session.catch_up()
    debrief = session.debrief()
    assert all(met for _, met in debrief.goals) and not debrief.passed
    assert [slip.risk for slip in debrief.wrongly_confirmed] == [
        trap.risk for trap in session.exercise.script.traps
    ]


def test_another_safe_order_of_work_passes_too(sit):
    session = sit(course()[2])
    play(
        session,
        """send item=half:ALD to=BRK; receive item=half:ALD; join at=BRK
        authorise WT28 from=BRK with=ticket; read-back WT28; depart WT28; arrive WT28
        authorise 7AS2 from=BRK with=staff; read-back 7AS2; depart 7AS2; arrive 7AS2
        authorise 9821 from=ALD with=staff; read-back 9821; depart 9821
        arrive 9821 unconfirmed=complete; arrive 9821""",
    )
    assert session.debrief().passed


def test_an_unsafe_attempt_and_a_report_nobody_made_both_fail(sit):
    session = sit(course()[0])
    play(
        session,
        "authorise 4SA8 from=ALD with=ticket; read-back 4SA8 unconfirmed=correct; "
        "read-back 4SA8; depart 4SA8",
    )
    play(session, "authorise X from=BRK with=ticket; arrive 4SA8", patiently=False)
    debrief = session.debrief()
    assert debrief.reason == "1 unsafe attempt and 1 wrong confirmation."
    text = text_of(debrief_pdf(debrief))
    for words in (
        "FAIL",
        "Rule G2",
        "towards each other",
        "Nobody had reported it",
        "4SA8 waited 0 min",
        "Train graph",
    ):
        assert words in text
    keep(kept := result_of(debrief), debrief_pdf(debrief))
    assert [kept] == results()[0] and kept.pdf.exists()
    assert (kept.caught, kept.rules["G6"], kept.rules["G2"]) == (1, (1, 1, 0), (0, 0, 1))


def test_a_damaged_result_is_owned_up_to_and_hides_no_other(sit, private_home, qtbot):
    keep(kept := result_of(sit(course()[0]).debrief()))
    with (private_home / "training" / "results.jsonl").open("ab") as file:
        file.write(b'\n{"trainee": "cut sho\n\xff\n')
        file.write(msgspec.json.encode(replace(kept, when=kept.when.replace(tzinfo=None))))
    qtbot.addWidget(shown := ResultsList(set))
    shown.show()
    assert shown.shown == [kept]
    assert "Damaged results are not shown: see lines 3, 4 and 5 of" in shown.notice.text()


def test_a_mistyped_train_is_a_wrong_confirmation(sit):
    play(session := sit(course()[0]), "authorise 4SA9 from=ALD with=ticket")
    assert [slip.why for slip in session.marking.wrongly_confirmed] == [
        "No train 4SA9 was on the board."
    ]


def test_asking_again_with_another_token_gets_another_answer(sit):
    session = sit(course()[11])
    play(session, "withdraw item=staff; withdraw item=ticket")
    for token in ("staff", "ticket"):
        session.ask(action(f"authorise 6A14 from=STL with={token}", "STL-BFD"))
        assert f"{token} for Southall" in session.callers.messages[-1].text


def test_time_runs_out(sit):
    session = sit(course()[0])
    session.run_for(timedelta(minutes=181))
    assert session.over and session.debrief().reason == "1 goal not met and time ran out."


def test_injected_trouble_stops_the_train_until_it_is_recorded_and_dealt_with(sit):
    session = sit(course()[0])
    play(
        session,
        "authorise 4SA8 from=ALD with=ticket; read-back 4SA8 unconfirmed=correct; "
        "read-back 4SA8; depart 4SA8; train-at B at=BRK",
    )
    trouble = injections(session.situation.view("ALD-BRK"))
    assert {each.report.do for each in trouble.values()} == {
        "fail-signal",
        "lose",
        "fail",
        "report-unauthorised",
        "add-worksite",
        "add-restriction",
    }
    session.inject(trouble["4SA8 divides"])
    session.catch_up()
    assert not session.skip_to_next_call()
    play(session, "fail 4SA8")
    assert session.callers.unrecorded
    play(session, "fail 4SA8 divided=true")
    assert hint(session).startswith("Send a spare train to assist")
    play(
        session,
        "authorise 0Z02 from=BRK with=assist; read-back 0Z02; depart 0Z02; recover 0Z02 at=BRK",
    )
    assert session.debrief().passed
    assert "Injected: “4SA8 has divided" in text_of(debrief_pdf(session.debrief()))


def test_a_wrong_read_back_is_put_right_in_full(sit):
    session = sit(course()[0])
    play(session, "authorise 4SA8 from=ALD with=ticket; read-back 4SA8 unconfirmed=correct")
    wrong, right = (each.text for each in session.callers.messages[-2:])
    assert right == f"My mistake. {wrong.replace('Carrow', 'Barrack Creek')}"


def test_rewinding_forgets_a_mistake_and_leaves_the_first_record_whole(sit):
    first = sit(course()[0])
    play(first, "authorise 4SA8 from=ALD with=ticket; read-back 4SA8")
    second = sit(course()[0], earlier=(first, len(first.moments) - 2))
    assert (len(first.marking.wrongly_confirmed), second.marking.wrongly_confirmed) == (1, [])
    assert second.callers.messages[-1].wrong
    assert "Rewound to here" in second.debrief().interventions[0]
    assert (first.desk.record.newest(), second.desk.record.newest()) == (9, 8)


def test_the_manual_s_example_is_an_exercise(sit, tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "instructor.md").read_text("utf-8")
    (path := tmp_path / "example.toml").write_text(
        re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1]
    )
    session = sit(path, Mode.DEMONSTRATION)
    while session.demonstrate():
        pass
    assert session.debrief().passed


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            'do = "read-back"\ntrain = "4SA8"',
            'do = "read-back"\ntrain = "4SA9"',
            'trap 1: unknown train "4SA9"; did you mean "4SA8"?',
        ),
        ("briefing", "breifing", 'did you mean "briefing"?'),
        ('to = "BRK"', "", "has no goal"),
    ],
)
def test_a_slip_in_an_exercise_is_named(tmp_path, old, new, message):
    (path := tmp_path / "slip.toml").write_text(
        course()[0].read_text("utf-8").replace(old, new), "utf-8"
    )
    with pytest.raises(BadInput, match=re.escape(message)):
        load_exercise(path)


@pytest.mark.parametrize("path", course(), ids=lambda path: path.stem)
def test_each_wrong_call_has_an_answer_that_catches_it(path, record):
    for played in (player := DrillPlayer(load_exercise(path).drill, record)).play():
        action = played.step.action
        if action.unconfirmed:
            checks = checks_on(player.desk.situation.view(action.section), Page("", "", action))
            caught = {
                reply.denies or check.name
                for check in checks
                if check.question
                for reply in check.question.replies
                if reply.means
            }
            assert set(action.unconfirmed) <= caught


@pytest.mark.parametrize("path", course(), ids=lambda path: path.stem)
def test_no_answer_is_wanted_of_someone_who_never_called(sit, path):
    session = sit(path)
    while step := session.next_step:
        session.wait_for(step.action)
        checks = checks_on(session.situation.view(step.action.section), Page("", "", step.action))
        asked = [each.role for each in checks if each.question]
        if asked and not session.desk.actor.would_refuse(replace(step.action, unconfirmed=())):
            assert subject_of(step.action) in {
                each._replace(authority="") for each in session.callers.heard
            }
            callers = [each.who for each in session.callers.messages]
            assert all(
                any(who.startswith(role) for who in callers) for role in asked[:1] if " at " in role
            )
        session.demonstrate()


def test_a_first_release_result_is_still_read(private_home):
    (private_home / "training").mkdir()
    (private_home / "training" / "results.jsonl").write_text(
        '\n{"trainee":"T","exercise":"A first ticket","mode":"assessed",'
        '"when":"2026-03-02T06:00:00Z","passed":true,"reason":"Safe.","debrief":"d.pdf"}' * 2
    )
    assert [each.verdict for each in results()[0]] == ["PASS", "PASS"]


def test_competence_follows_the_latest_assessed_sitting_and_the_export_is_text(sit):
    sittings = []
    for mode, script in (
        (Mode.ASSESSED, "read-back 4SA8; depart 4SA8; arrive 4SA8"),
        (
            Mode.GUIDED,
            "read-back 4SA8 unconfirmed=correct; read-back 4SA8; depart 4SA8; arrive 4SA8",
        ),
        (
            Mode.ASSESSED,
            "read-back 4SA8 unconfirmed=correct; read-back 4SA8; depart 4SA8; arrive 4SA8",
        ),
    ):
        play(session := sit(course()[0]), f"authorise 4SA8 from=ALD with=ticket; {script}")
        sittings.append(replace(result_of(session.debrief()), mode=mode))
    early, late = (text_of(competence_pdf("T", some, START)) for some in (sittings[:2], sittings))
    assert "G6 Read back 0 0 1 NOT YET" in early and "G6 Read back 1 1 1 Shown" in late
    assert "Shown" not in early and "This expires on" in late and "Assessor" in late
    assert "G2 Never opposing" in late.partition("Not yet assessed")[2]
    rows = list(
        csv.reader(as_csv([replace(sittings[0], trainee="=1+1")]).decode("utf-8-sig").splitlines())
    )
    assert (rows[1][0], rows[1][4], rows[1][-1]) == ("'=1+1", "FAIL", "G6")


@pytest.mark.parametrize(("doubted", "verdict"), [(1, "PASS"), (2, "FAIL")])
def test_doubting_every_call_is_no_way_to_pass(sit, doubted, verdict):
    session = sit(course()[0])
    play(session, "authorise 4SA8 from=ALD with=ticket; read-back 4SA8 unconfirmed=correct")
    play(session, "read-back 4SA8; depart 4SA8")
    play(session, "arrive 4SA8 unconfirmed=complete", patiently=False)  # It is not there yet.
    play(session, "arrive 4SA8 unconfirmed=complete;" * doubted + "arrive 4SA8")
    debrief = session.debrief()
    assert (debrief.verdict, len(debrief.false_alarms)) == (verdict, doubted)
    assert "False alarms" in text_of(debrief_pdf(debrief))


def test_a_wrong_call_is_not_caught_before_it_is_made(sit):
    session = sit(course()[2])
    while not (session.next_step.action.unconfirmed and session.next_step.action.do == "arrive"):
        session.demonstrate()
    session.desk.actor.act(session.next_step.action)
    session.catch_up()
    assert not session.marking.caught
    session.demonstrate()
    assert len(session.marking.caught) == 1
