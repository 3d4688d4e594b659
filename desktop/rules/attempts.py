"""An action in a few words: as something asked for, and as something that has been done."""

import math
import re
from typing import NamedTuple

from msgspec.structs import asdict

from desktop.railway.tokens import STAFF, TokenId, half_of
from desktop.rules import actions as act
from desktop.rules.actions import item_of, origin_of, place_of, train_of
from desktop.rules.state import Movement, State
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised


class _Wording(NamedTuple):
    asked: str
    done: str


_WORDING: dict[type[act.Action], _Wording] = {
    act.TrainAt: _Wording("place {train} at {at}", "{train} is at {at}"),
    act.NameCrew: _Wording("name the crew of {train}", "the crew of {train} has been named"),
    act.TrainGone: _Wording("take {train} off the board", "{train} has left the railway"),
    act.Restrain: _Wording("restrain {train}", "{train} has been restrained"),
    act.LiftRestraint: _Wording(
        "lift the restraint on {train}", "the restraint on {train} has been lifted"
    ),
    act.Authorise: _Wording(
        "authorise {train} from {origin} on {authority}",
        "{train} has been authorised from {origin} on {authority}",
    ),
    act.ReportDeparture: _Wording(
        "record that {train} has left {origin} on {authority}",
        "{train} has left {origin} on {authority}",
    ),
    act.Become: _Wording("make {train} into {to}", "{train} has become {to}"),
    act.Couple: _Wording("couple {train} to {to}", "{train} has been coupled to {to}"),
    act.Detach: _Wording("detach {to} from {train}", "{train} has shed {to}"),
    act.CloseStation: _Wording("close {at}", "{at} has been closed"),
    act.OpenStation: _Wording("open {at}", "{at} has been opened"),
    act.ReadBack: _Wording(
        "accept the read-back of {train}", "{train} has read back its authority"
    ),
    act.Depart: _Wording("record the departure of {train}", "{train} has departed"),
    act.Cancel: _Wording(
        "cancel the authority for {train}", "the authority for {train} has been cancelled"
    ),
    act.Proceed: _Wording("let {train} past {at}", "{train} has been let past {at}"),
    act.Pass: _Wording("record {train} complete beyond {at}", "{train} has passed {at}"),
    act.Arrive: _Wording("record the arrival of {train}", "{train} has arrived{where}"),
    act.Fail: _Wording("record {train} failed", "{train} has failed{distance}"),
    act.Resume: _Wording("record {train} moving again", "{train} is moving again"),
    act.FoundComplete: _Wording("record {train} found complete", "{train} has been found complete"),
    act.SetBack: _Wording("let {train} set back", "{train} is setting back"),
    act.BlockLine: _Wording("block the line", "the line is blocked"),
    act.UnblockLine: _Wording("unblock the line", "the line has been unblocked"),
    act.TellPost: _Wording(
        "tell the block post at {at} which way the next train comes",
        "the block post at {at} has been told which way the next train comes",
    ),
    act.RecallPost: _Wording(
        "authorise the removal of the block post at {at}",
        "the block post at {at} has been told to pack up",
    ),
    act.Recover: _Wording(
        "record the recovery by {train} at {at}", "{train} has made a recovery at {at}"
    ),
    act.ReportUnauthorised: _Wording(
        "report {train} without authority", "{train} has moved without authority"
    ),
    act.WithdrawArrival: _Wording(
        "withdraw the arrival report of {train}", "{train} has not arrived after all"
    ),
    act.Withdraw: _Wording("take out {item}", "{item} has been taken out"),
    act.Replace: _Wording("put back {item}", "{item} has been put back"),
    act.Secure: _Wording("secure {item}", "{item} has been secured"),
    act.Release: _Wording("release {item}", "{item} has been released"),
    act.Join: _Wording("join the halves at {at}", "the halves have been joined at {at}"),
    act.Separate: _Wording("separate {staff} at {at}", "{staff} has been separated at {at}"),
    act.Send: _Wording("send {item} to {to} by road", "{item} has been sent to {to} by road"),
    act.Receive: _Wording("record {item} received", "{item} has been received"),
    act.Lose: _Wording("record {item} lost", "{item} is lost or damaged"),
    act.Find: _Wording("record {item} found at {at}", "{item} is at {at}"),
    act.Retire: _Wording(
        "retire the original of {item}", "the original of {item} has been retired"
    ),
    act.CutOut: _Wording("cut out the contact at {at}", "the contact at {at} has been cut out"),
    act.Introduce: _Wording(
        "introduce pilot staff working from {origin}",
        "pilot staff working has been introduced from {origin}",
    ),
    act.EndWorking: _Wording("end pilot staff working", "pilot staff working has been ended"),
    act.NotifyCrews: _Wording(
        "issue a Special Train Notice", "a Special Train Notice has been issued"
    ),
    act.AwaitPost: _Wording(
        "authorise a block post at {at}", "a handsignaller has been sent to {at}"
    ),
    act.EstablishPost: _Wording(
        "establish a block post at {at}", "a block post has been established at {at}"
    ),
    act.RemovePost: _Wording(
        "remove the block post at {at}", "the block post at {at} is no longer manned"
    ),
    act.BeginManualBlock: _Wording(
        "begin manual block working from {origin}", "manual block working has begun from {origin}"
    ),
    act.EndManualBlock: _Wording("end manual block working", "manual block working has been ended"),
    act.AppointPilot: _Wording("appoint a pilot", "a pilot has been appointed"),
    act.WithdrawPilot: _Wording("withdraw the pilot", "the pilot has been withdrawn"),
    act.TakeStep: _Wording("record the step “{title}”", "the step “{title}” has been taken"),
    act.FailSignal: _Wording("record the signal at {at} failed", "the signal at {at} has failed"),
    act.RepairSignal: _Wording(
        "record the signal at {at} repaired", "the signal at {at} has been repaired"
    ),
    act.TestSignals: _Wording(
        "record the signals at {at} tested", "the signals at {at} have been tested"
    ),
    act.TakePossession: _Wording("grant a possession", "a possession has been taken"),
    act.GiveUpPossession: _Wording("give up the possession", "the possession has been given up"),
    act.AddWorksite: _Wording("add a worksite", "a worksite has been set up{distance}"),
    act.RemoveWorksite: _Wording("remove a worksite", "a worksite has been removed"),
    act.ExtendWork: _Wording("give the work more time", "the work has been given more time"),
    act.AddRestriction: _Wording(
        "put on a speed restriction", "a speed restriction has been put on{distance}"
    ),
    act.RemoveRestriction: _Wording(
        "remove a speed restriction", "speed restriction {name} has been removed"
    ),
    act.FailCrossing: _Wording("record a level crossing failed", "crossing {name} has failed"),
    act.RepairCrossing: _Wording(
        "record a level crossing repaired", "crossing {name} has been repaired"
    ),
    act.SetPoints: _Wording(
        "record how facing points lie", "points {name} have been set{distance}"
    ),
    act.ClearPoints: _Wording(
        "record facing points back to normal", "points {name} are back to normal"
    ),
    act.ReviewCondition: _Wording("record a condition reviewed", "{name} has been reviewed"),
    act.Warn: _Wording("warn {train}", "{train} has been warned"),
    act.Relieve: _Wording("record a relief", "the {duty} has been relieved"),
    act.Doubt: _Wording("put the section in doubt", "the section is in doubt"),
    act.TakeStock: _Wording("take stock", "stock has been taken"),
    act.Annul: _Wording("take back an entry", "an entry was made in error"),
    act.Retime: _Wording("correct the time of an entry", "an entry has the wrong time"),
    act.Rename: _Wording("correct the number of {train}", "{train} is really {to}"),
}


_IN_GENERAL: dict[type[act.Action], str] = {
    act.ReportDeparture: "record a stationmaster’s report of a departure",
    act.Become: "give a train its next number",
    act.Couple: "couple one train to another",
    act.Detach: "detach part of a train",
    act.CloseStation: "close a station",
    act.OpenStation: "open a station",
}


def in_general(kind: type[act.Action], section: SectionView) -> str:
    """For a list of what can be entered."""
    if kind in _IN_GENERAL:
        return _IN_GENERAL[kind]
    general = re.sub(r" (at|from|on|to) \{(at|origin|authority|to)\}", "", _WORDING[kind].asked)
    parts = {"train": "a train", "item": "a token", "at": "a post or signal"}
    return general.replace("the step “{title}”", "something else").format(
        **parts, staff=section.token_name(STAFF)
    )


def attempt(state: State, action: act.Action) -> str:
    if state.network.layout(action.section) is None:
        return f"work in {action.section}"
    return _filled(SectionView(state, action.section), action, _WORDING[type(action)].asked)


def as_done(state: State, action: act.Action) -> str:
    """It begins as a sentence does, but leaves a train's number as it was typed."""
    wording = _WORDING[type(action)].done
    said = _filled(SectionView(state, action.section), action, wording)
    return said if wording.startswith("{train}") else capitalised(said)


def _filled(section: SectionView, action: act.Action, wording: str) -> str:
    km, at = act.km_of(action), place_of(action)
    parts = asdict(action) | {
        "train": train_of(action) or "the train",
        "at": section.name(at),
        "origin": section.name(origin_of(action)),
        "item": section.token_name(item_of(action) or (half_of(at) if at else TokenId("token"))),
        "where": f" at {section.name(at)}" if at else "",
        "distance": f" at {section.distance(km)}" if km is not None and math.isfinite(km) else "",
        "staff": section.token_name(STAFF),
    }
    if isinstance(action, act.Send):
        parts["to"] = section.name(action.to)
    if authority := act.authority_of(action):
        asked = Movement("", "", "", authority, assisting=parts.get("assisting", ""))
        parts["authority"] = section.authority_name(asked)
    if serial := parts.get("serial"):
        parts["authority"] += f", no. {serial}"
    return wording.format(**parts)
