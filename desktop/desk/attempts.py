"""An action as something asked for, for the entry that refuses it and for a trainee's hint."""

from desktop.rules import actions as act
from desktop.rules.state import STAFF, Movement, State, half_of
from desktop.rules.view import SectionView

_WORDING = {
    "train-at": "place {train} at {at}",
    "train-gone": "take {train} off the board",
    "restrain": "restrain {train}",
    "lift-restraint": "lift the restraint on {train}",
    "authorise": "authorise {train} from {origin} on {authority}",
    "read-back": "accept the read-back of {train}",
    "depart": "record the departure of {train}",
    "cancel": "cancel the authority for {train}",
    "proceed": "let {train} past {at}",
    "pass": "record {train} complete beyond {at}",
    "arrive": "record the arrival of {train}",
    "fail": "record {train} failed",
    "resume": "record {train} moving again",
    "found-complete": "record {train} found complete",
    "set-back": "let {train} set back",
    "block-line": "block the line",
    "unblock-line": "unblock the line",
    "tell-post": "tell the block post at {at} which way the next train comes",
    "recall-post": "authorise the removal of the block post at {at}",
    "recover": "record the recovery by {train} at {at}",
    "report-unauthorised": "report {train} without authority",
    "withdraw-arrival": "withdraw the arrival report of {train}",
    "withdraw": "take out {item}",
    "replace": "put back {item}",
    "secure": "secure {item}",
    "release": "release {item}",
    "join": "join the halves at {at}",
    "separate": "separate {staff} at {at}",
    "send": "send {item} to {to} by road",
    "receive": "record {item} received",
    "lose": "record {item} lost",
    "find": "record {item} found at {at}",
    "retire": "retire the original of {item}",
    "cut-out": "cut out the contact at {at}",
    "introduce": "introduce pilot staff working from {origin}",
    "end-working": "end pilot staff working",
    "notify-crews": "issue a Special Train Notice",
    "await-post": "authorise a block post at {at}",
    "establish-post": "establish a block post at {at}",
    "remove-post": "remove the block post at {at}",
    "begin-manual-block": "begin manual block working from {origin}",
    "end-manual-block": "end manual block working",
    "appoint-pilot": "appoint a pilot",
    "withdraw-pilot": "withdraw the pilot",
    "take-step": "record the step “{title}”",
    "fail-signal": "record the signal at {at} failed",
    "repair-signal": "record the signal at {at} repaired",
    "test-signals": "record the signals at {at} tested",
    "take-possession": "grant a possession",
    "give-up-possession": "give up the possession",
    "add-worksite": "add a worksite",
    "remove-worksite": "remove a worksite",
}


def attempt(state: State, action: act.Action) -> str:
    if action.section not in state.network.sections:
        return f"work in {action.section}"
    section = SectionView(state, action.section)
    given = {
        name: getattr(action, name, "") for name in ("train", "title", "at", "origin", "to", "item")
    }
    parts = given | {name: section.name(given[name]) for name in ("at", "origin", "to")}
    item = given["item"] or (given["at"] and half_of(given["at"])) or "token"
    parts |= {"item": section.token_name(item), "staff": section.token_name(STAFF)}
    if isinstance(action, act.Authorise):
        asked = Movement(action.train, "", "", action.authority, assisting=action.assisting)
        parts["authority"] = section.authority_name(asked)
    return _WORDING[action.do].format(**parts)
