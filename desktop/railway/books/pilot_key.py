"""Brookfield Rail rule 5003, Half Pilot Keys."""

from desktop.railway.profile import Clauses, Profile, Words

PROFILE = Profile(
    name="pilot-key",
    words=Words(
        book="Brookfield Rail rule 5003",
        staff="Pilot Key",
        ticket="Pilot Key Caution Authority",
        paper="Caution Authority",
        half="Half Pilot Key",
        lock="switch",
        working="Pilot Key Working",
        controller="Network Controller",
        signaller="Competent Worker",
        driver="Rail Traffic Crew",
        worker="Competent Worker",
        manager="Manager Network Operations",
    ),
    has_signals=True,
    has_halves=True,
    lock_is_switch=True,
    sites=("intermediate_signals", "sidings", "level_crossings"),
    may_be_permissive=True,
    keys_left_unattended=True,
    clauses=Clauses(
        token_lost="Rule 5003 2.2, 6", token_found="Rule 5003 6", passing_at_stop="Rule 5003 5"
    ),
    source="Brookfield Rail rule 5003, section {}",
    rules={
        "G2": "5.2",
        "G3": "5.2",
        "G4": "3.1 and 5.1",
        "G7": "4.4",
        "G9": "7",
        "G14": "2.2 and 6",
        "B3": "5",
        "K1": "2.1",
        "K2": "4.1",
        "K3": "4.1 and 4.2",
        "K4": "4.4",
        "K5": "4.3 and 5.1",
        "K6": "5.2",
        "K7": "5.3",
        "K8": "8",
        "K9": "2.2",
    },
)
