"""Stories of closed stations and of trains that change (L1 to L4, F1, S4), on the moor line."""

from msgspec.structs import replace

from tests.support import MOOR, SALTMARSH, VALLEY, go, lines_of


def within(section, script):
    return "; ".join(f"{line} section={section}" for line in lines_of(script))


def long(script):
    return within("HAR-LIN", script)


AT_KELBY = f"{go('1', 'HAR', 'staff')}; arrive 1"
STANDING = f"{AT_KELBY}; close-station at=KEL"
CLOSED = "send item=staff to=KEL; receive item=staff; close-station at=KEL"
AT_HARWICK = f"{CLOSED}; {long('send item=staff to=HAR; receive item=staff')}"
APART = "tokens=staff@HAR-KEL>KEL,staff@KEL-LIN>KEL"

_ON_THE_MOOR = {
    "L1 a station closes with both staffs, both sections quiet, and one train at most": f"""
        !L1 close-station at=KEL; !L1 close-station at=HAR; !G0 close-station at=LIN; {AT_KELBY}
        train-at 2 at=KEL; !L1 close-station at=KEL; train-gone 2
        {within("KEL-LIN", "appoint-pilot name=P")}; !T4 close-station at=KEL
        {within("KEL-LIN", "withdraw-pilot; take-possession holder=G")}; !G13 close-station at=KEL
        {within("KEL-LIN", "give-up-possession; doubt reason=R")}; !D2 close-station at=KEL
        {within("KEL-LIN", "take-stock tokens=staff>KEL; close-station at=KEL")}""",
    "L1 a long section is lengthened, and opening leaves a long one": f"""
        {CLOSED}; {long("!L1 close-station at=LIN; send item=staff to=LIN; receive item=staff")}
        {long("!L3 open-station at=LIN; close-station at=LIN; !L1 authorise 2 from=LIN with=staff")}
        {within("HAR-MAR", "!L3 open-station at=KEL; !L3 open-station at=HAR; open-station at=LIN")}
        {long(go("2", "LIN", "staff"))}; {within("LIN-MAR", go("3", "LIN", "staff"))}""",
    "L1 bad news for a section that is not in use is taken on its track": f"""
        {long("!L1 train-at 1 at=HAR; block-line reason=Tree; !L1 unblock-line")}
        !G16 authorise 1 from=HAR with=staff; unblock-line
        {within("KEL-LIN", "!G16 authorise 1 from=KEL with=staff; unblock-line")}
        {long("add-restriction name=R km=7 speed=0")}; authorise 1 from=HAR with=staff; cancel 1
        {long("!L1 add-restriction name=R km=7 speed=20; !G0 fail 9; report-unauthorised 9")}
        !G10 authorise 1 from=HAR with=staff; arrive 9 at=LIN; {long("lose item=staff")}
        !S2 authorise 1 from=HAR with=staff; {within("KEL-LIN", "find item=staff at=KEL")}""",
    "L1 a part's staff that is handed in by itself is a doubt": f"""
        {AT_HARWICK}; {long(go("1", "HAR", "staff"))}; {long("arrive 1 handed_in=staff@HAR-KEL")}
        {long("!D2 authorise 2 from=LIN with=staff")}""",
    "L1 an authority really given for it stands on all of its track": f"""
        {long("authorise 1 from=HAR with=staff really=true")}
        take-stock tokens=staff>HAR standing=1>HAR
        {within("KEL-LIN", "take-stock tokens=staff>KEL standing=1>HAR")}
        {within("KEL-LIN", "!S1 authorise 2 from=KEL with=staff")}
        {long("cancel 1; !G0 cancel 1")}; {within("KEL-LIN", "authorise 2 from=KEL with=staff")}""",
    "L2 a train at a closed station is in the section": f"""
        {STANDING}; {long("!L2 train-gone 1; !L2 train-at 1 at=HAR; train-at 1 at=KEL")}
        {long("!L2 train-at 2 at=KEL; !L2 authorise 2 from=KEL to=LIN with=staff")}
        {long("!L2 detach 1 as=2; !L2 take-possession holder=G; !L2 send item=staff to=LIN")}
        {long("!L2 authorise 1 from=KEL with=staff; !L2 authorise 1 from=KEL to=LIN with=ticket")}
        {within("LIN-MAR", "!D3 take-stock tokens=staff>LIN gone=1")}
        {long("!D3 take-stock tokens=staff>KEL; take-stock tokens=staff>KEL standing=1>KEL")}
        {long("become 1 as=3; authorise 3 from=KEL to=LIN with=staff")}""",
    "L2 a pilot or the staff may be sent to it": f"""
        {STANDING}; {long("lose item=staff; appoint-pilot name=P")}
        {long("!L2 authorise 2 from=HAR with=pilot; authorise 1 from=KEL to=LIN with=pilot")}
        {long("cancel 1; find item=staff at=HAR; send item=staff to=KEL; receive item=staff")}""",
    "L2 it fails there, and is assisted or moves again": f"""
        {STANDING}; {long("fail 1; !L2 authorise 2 from=HAR with=staff; !L3 open-station at=KEL")}
        {long("resume 1; authorise 1 from=KEL to=LIN with=staff; fail 1")}
        {long(go("A", "HAR", "assist"))}; {long("recover A at=HAR; " + go("2", "HAR", "staff"))}""",
    "L2 nothing is sent towards one that has turned up there": f"""
        {AT_HARWICK}; {long(go("1", "HAR", "staff"))}; {long("report-unauthorised 9; fail 1")}
        {long("arrive 9 at=KEL; !D6 resume 1; !L2 set-back 1")}
        {long("!L2 authorise A from=LIN with=assist; resume 1 behind=true")}""",
    "L2 one that turns up while another runs stays a stray": f"""
        {AT_HARWICK}; {long(go("1", "HAR", "staff"))}
        {long("report-unauthorised 9; arrive 9 at=KEL; arrive 1")}
        {long("!G10 authorise 1 from=LIN with=staff; arrive 9 at=KEL; send item=staff to=KEL")}""",
    "L2 a rear portion that is left there is still in the way": f"""
        {AT_HARWICK}; {long(go("1", "HAR", "staff"))}
        {long("fail 1 divided=true; arrive 1 portion=front")}
        {long("take-stock tokens=staff>LIN standing='1 rear>KEL'")}
        {long("!L2 authorise 2 from=LIN with=staff")}""",
    "L2 one that failed there and is found elsewhere is not put back": f"""
        {STANDING}; {long("fail 1 km=2; !D2 open-station at=KEL")}
        {long("take-stock tokens=staff>KEL inside=1; resume 1; !L3 open-station at=KEL")}""",
    "L2 nor is one that its assistant may have hauled away": f"""
        {STANDING}; {long("fail 1; " + go("A", "HAR", "assist"))}
        {long("fail A; resume A; arrive A at=HAR; resume 1; !L3 open-station at=KEL")}""",
    "L2 two at different closed stations leave away from each other": f"""
        {CLOSED}; {long("send item=staff to=LIN; receive item=staff; close-station at=LIN")}
        {within("HAR-MAR", "report-unauthorised 8; arrive 8 at=KEL; report-unauthorised 9")}
        {within("HAR-MAR", "arrive 9 at=LIN; !L2 authorise 9 from=LIN to=HAR with=staff")}
        {within("HAR-MAR", "authorise 9 from=LIN to=MAR with=staff")}""",
    "L1 a worksite through a station stands on all of its length, or is refused": f"""
        add-worksite name=W km=1 speed=20
        {long("!G0 add-worksite name=W km=3 to_km=7 speed=0")}
        {long("add-worksite name=W km=3 to_km=7 speed=0 really=true")}
        take-stock tokens=staff>HAR; !G16 authorise 1 from=HAR with=staff""",
    "L1 a part's restriction is known by its own name": f"""
        add-restriction name=A km=2 speed=10
        {within("KEL-LIN", "add-restriction name=A km=7 speed=20")}
        {CLOSED}; {within("KEL-LIN", "add-restriction name=A km=7 speed=0")}
        {long("open-station at=KEL")}; authorise 1 from=KEL with=staff
        {within("KEL-LIN", "!G16 authorise 2 from=KEL with=staff")}""",
    "D1 what is really detached must be accounted for": f"""
        {STANDING}; {long("detach 1 as=2 really=true")}
        {long("!D3 take-stock tokens=staff>KEL standing=1>KEL")}
        {long("take-stock tokens=staff>KEL standing=1>KEL,2>KEL")}""",
    "D1 a train that really changes keeps its restraint": """
        train-at 1 at=HAR; restrain 1; authorise 1 from=HAR with=ticket; become 1 as=2 really=true
        cancel 1; take-stock tokens=staff>HAR standing=2>HAR gone=1; !G7 train-gone 2""",
    "D4 and so does one whose change is annulled too late": """
        train-at 1 at=HAR; restrain 1; become 1 as=2; authorise 2 from=HAR with=staff; cancel 2
        annul what=become; take-stock tokens=staff>HAR standing=1>HAR gone=2; !G7 train-gone 1""",
    "D4 a train may never have left a station that has closed since": f"""
        {AT_KELBY}; {within("LIN-MAR", "train-at 1 at=MAR")}; close-station at=KEL
        {within("LIN-MAR", "become 1 as=2; annul what=train-at")}
        {long("!D2 authorise 3 from=HAR with=staff")}""",
    "C3 a possession that was really taken round a failed train holds it": f"""
        {go("1", "HAR", "staff")}; fail 1; doubt reason=R; take-possession holder=G really=true
        take-stock tokens=staff>train:1 inside=1; !C3 resume 1 behind=true""",
    "C2 a relief driver has been told nothing": """
        add-restriction name=R km=2 speed=20; authorise 1 from=HAR with=staff driver=Dee
        read-back 1; name-crew 1 driver=Eric; !G8 depart 1; cancel 1
        authorise 1 from=HAR with=staff; read-back 1; depart 1; name-crew 1 driver=eric
        !D6 warn 1; name-crew 1 driver=Fay; warn 1""",
    "G11 an unused authority stays with the front portion's driver": """
        report-unauthorised 5; authorise 5 from=HAR with=ticket really=true
        fail 5 divided=true; arrive 5 at=KEL portion=front; cancel 5""",
    "L3 what is on the line carries over, and back": f"""
        add-restriction name=R km=1 speed=20; block-line reason=Tree
        {within("KEL-LIN", "add-restriction name=R km=7 speed=20; set-points name=P lie=Loop")}
        {CLOSED}; {long("remove-restriction name=R; open-station at=KEL")}
        !C1 remove-restriction name=R; clear-points name=P; unblock-line
        {within("KEL-LIN", "remove-restriction name=R; clear-points name=P; unblock-line")}""",
    "L3 an arrival from before the closing is withdrawn in the long section": f"""
        {STANDING}; withdraw-arrival 1; {long("!L3 open-station at=KEL; arrive 1 at=KEL")}
        {long("open-station at=KEL; withdraw-arrival 1")}
        {within("KEL-LIN", "!G10 authorise 2 from=KEL with=staff")}""",
    "L4 a siding needs the staff": within(
        "LIN-MAR",
        f"""!L4 authorise P from=LIN to=PEAT with=ticket; {go("P", "LIN", "staff", "to=PEAT")}
        arrive P; !K7 authorise P from=PEAT with=staff; send item=staff to=MAR""",
    ),
    "D3 a stocktaking says which stations are closed": f"""
        {long("!D3 take-stock tokens=staff>HAR")}; !D3 take-stock tokens=staff>HAR closed=LIN
        {long("take-stock tokens=staff>HAR closed=KEL")}; !D3 take-stock tokens=staff>HAR
        {long(go("1", "HAR", "staff"))}; {long(f"!D3 take-stock {APART} closed=")}
        {long("!D3 take-stock tokens=staff>KEL closed= inside=1")}
        {long(f"take-stock {APART} closed= inside=1")}; !G10 authorise 2 from=KEL with=staff
        {within("KEL-LIN", "!G10 authorise 2 from=KEL with=staff; arrive 1 at=LIN")}
        authorise 2 from=KEL with=staff""",
    "D3 a train that is running keeps its authority when both sides are counted": f"""
        {go("1", "HAR", "staff")}
        {long("take-stock tokens=staff@HAR-KEL>train:1,staff@KEL-LIN>KEL inside=1")}; arrive 1""",
    "D4 a closing is undone, or put right by taking stock": f"""
        {STANDING}; annul what=close-station; authorise 1 from=KEL with=staff; cancel 1
        close-station at=KEL; {long(go("1", "KEL", "staff", "to=LIN"))}; annul what=close-station
        {long("arrive 1; !D2 authorise 1 from=LIN with=staff")}
        {long("take-stock closed= tokens=staff@HAR-KEL>KEL,staff@KEL-LIN>LIN")}
        authorise 2 from=KEL with=staff""",
    "F1 a train changes only where it stands, and takes no number in use": """
        !F1 become 1 as=2; train-at 1 at=HAR; train-at 9 at=KEL; !F1 become 1 as=9
        !F1 detach 1 as=9; !G0 become 1 as=' '; !F1 couple 9 to=1; !F1 couple 1 to=1
        authorise 1 from=HAR with=staff; !G1 become 1 as=2; !G1 detach 1 as=2""",
    "F1 a restraint is not shed": """
        train-at 1 at=HAR; train-at E at=HAR; restrain E; couple E to=1; become 1 as=2
        detach 2 as=E; !G7 train-gone 2; lift-restraint 2; !G7 train-gone E; train-gone 2""",
    "F1 nor is a doubt, or a token": f"""
        train-at 1 at=HAR; {within("LIN-MAR", "doubt 1 reason=R")}; become 1 as=2; detach 2 as=3
        !D2 authorise 3 from=HAR with=staff
        {within("LIN-MAR", "!D3 take-stock tokens=staff>LIN standing=2>HAR")}
        {within("LIN-MAR", "take-stock tokens=staff>train:2 standing=2>HAR,3>HAR")}
        couple 2 to=3; !D7 train-gone 3""",
    "F1 a false arrival puts all that the train became in doubt": f"""
        {AT_KELBY}; detach 1 as=E; become 1 as=4; withdraw-arrival 1
        !D3 take-stock tokens=staff>KEL standing=4>KEL
        !D3 take-stock tokens=staff>KEL standing=E>KEL
        take-stock tokens=staff>KEL standing=4>KEL,E>KEL""",
    "F1 and so does annulling it": f"""
        {AT_KELBY}; become 1 as=4; detach 4 as=E; annul what=arrive
        !D3 take-stock tokens=staff>KEL standing=4>KEL
        take-stock tokens=staff>KEL standing=4>KEL,E>KEL""",
    "S4 only a line that has stationmasters takes their reports": (
        "!S4 report-departure 1 from=HAR with=staff"
    ),
}

_RING = replace(
    MOOR,
    lines=(
        *MOOR.lines,
        replace(MOOR.lines[0], name="Cut-off", places=MOOR.lines[0].places[::2], details=()),
    ),
)
CASES = {
    **{name: ("HAR-KEL", script, MOOR) for name, script in _ON_THE_MOOR.items()},
    "L1 a junction is never closed": (
        "ASH-CHM",
        "send item=staff to=CHM; receive item=staff; !L1 close-station at=CHM",
        VALLEY,
    ),
    "L1 nor a station that is always open": (
        "SAM-OYS",
        "send item=staff to=OYS; receive item=staff; !L1 close-station at=OYS",
        SALTMARSH,
    ),
    "L1 nor one whose long section would have another's id": (
        "HAR-KEL",
        "send item=staff to=KEL; receive item=staff; !L1 close-station at=KEL",
        _RING,
    ),
    "S4 a stationmaster's report goes through the same rules": (
        "QUA-WIC",
        """!S2 report-departure 1 from=WIC with=staff; !S4 report-departure 1 from=QUA with=pilot
        !G4 report-departure 1 from=QUA with=staff marked=WIC-SAM
        train-at 1 at=QUA; restrain 1; !G7 report-departure 1 from=QUA with=staff; lift-restraint 1
        add-restriction name=R km=1 speed=10; report-departure 1 from=QUA with=ticket; warn 1
        !S1 report-departure 2 from=QUA with=staff; arrive 1
        report-departure 2 from=QUA with=staff warned=true; !D6 warn 2; annul what=report-departure
        report-departure 1 from=WIC with=ticket really=true; !D2 authorise 2 from=QUA with=staff""",
        SALTMARSH,
    ),
}
