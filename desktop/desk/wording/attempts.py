"""An action as something asked for, for the entry that refuses it and for a trainee's hint."""

import re

from msgspec.structs import asdict

from desktop.railway.tokens import STAFF, TokenId, half_of
from desktop.rules import actions as act
from desktop.rules.actions import item_of, origin_of, place_of, train_of
from desktop.rules.state import Movement, State
from desktop.rules.view import SectionView

_WORDING: dict[type[act.Action], str] = {
    act.TrainAt: "place {train} at {at}",
    act.NameCrew: "name the crew of {train}",
    act.TrainGone: "take {train} off the board",
    act.Restrain: "restrain {train}",
    act.LiftRestraint: "lift the restraint on {train}",
    act.Authorise: "authorise {train} from {origin} on {authority}",
    act.ReadBack: "accept the read-back of {train}",
    act.Depart: "record the departure of {train}",
    act.Cancel: "cancel the authority for {train}",
    act.Proceed: "let {train} past {at}",
    act.Pass: "record {train} complete beyond {at}",
    act.Arrive: "record the arrival of {train}",
    act.Fail: "record {train} failed",
    act.Resume: "record {train} moving again",
    act.FoundComplete: "record {train} found complete",
    act.SetBack: "let {train} set back",
    act.BlockLine: "block the line",
    act.UnblockLine: "unblock the line",
    act.TellPost: "tell the block post at {at} which way the next train comes",
    act.RecallPost: "authorise the removal of the block post at {at}",
    act.Recover: "record the recovery by {train} at {at}",
    act.ReportUnauthorised: "report {train} without authority",
    act.WithdrawArrival: "withdraw the arrival report of {train}",
    act.Withdraw: "take out {item}",
    act.Replace: "put back {item}",
    act.Secure: "secure {item}",
    act.Release: "release {item}",
    act.Join: "join the halves at {at}",
    act.Separate: "separate {staff} at {at}",
    act.Send: "send {item} to {to} by road",
    act.Receive: "record {item} received",
    act.Lose: "record {item} lost",
    act.Find: "record {item} found at {at}",
    act.Retire: "retire the original of {item}",
    act.CutOut: "cut out the contact at {at}",
    act.Introduce: "introduce pilot staff working from {origin}",
    act.EndWorking: "end pilot staff working",
    act.NotifyCrews: "issue a Special Train Notice",
    act.AwaitPost: "authorise a block post at {at}",
    act.EstablishPost: "establish a block post at {at}",
    act.RemovePost: "remove the block post at {at}",
    act.BeginManualBlock: "begin manual block working from {origin}",
    act.EndManualBlock: "end manual block working",
    act.AppointPilot: "appoint a pilot",
    act.WithdrawPilot: "withdraw the pilot",
    act.TakeStep: "record the step “{title}”",
    act.FailSignal: "record the signal at {at} failed",
    act.RepairSignal: "record the signal at {at} repaired",
    act.TestSignals: "record the signals at {at} tested",
    act.TakePossession: "grant a possession",
    act.GiveUpPossession: "give up the possession",
    act.AddWorksite: "add a worksite",
    act.RemoveWorksite: "remove a worksite",
}


def in_general(kind: type[act.Action], section: SectionView) -> str:
    """For a list of what can be entered."""
    general = re.sub(r" (at|from|on|to) \{(at|origin|authority|to)\}", "", _WORDING[kind])
    parts = {"train": "a train", "item": "a token", "at": "a post or signal"}
    return general.replace("the step “{title}”", "something else").format(
        **parts, staff=section.token_name(STAFF)
    )


def attempt(state: State, action: act.Action) -> str:
    if action.section not in state.network.sections:
        return f"work in {action.section}"
    section = SectionView(state, action.section)
    at = place_of(action)
    parts = asdict(action) | {
        "train": train_of(action) or "the train",
        "at": section.name(at),
        "origin": section.name(origin_of(action)),
        "item": section.token_name(item_of(action) or (half_of(at) if at else TokenId("token"))),
        "staff": section.token_name(STAFF),
    }
    if isinstance(action, act.Send):
        parts["to"] = section.name(action.to)
    if isinstance(action, act.Authorise):
        asked = Movement(action.train, "", "", action.authority, assisting=action.assisting)
        parts["authority"] = section.authority_name(asked)
    return _WORDING[type(action)].format(**parts)
