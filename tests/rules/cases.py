"""Each rule as a short story. A line that starts with `!` and a rule must be refused by it."""

from msgspec.structs import replace

from desktop.railway.line import Site
from tests.rules import condition_cases, day_cases, wrong_cases
from tests.rules.half_staff_cases import HALF_STAFF
from tests.support import KEY_AT_DAR, TERRITORY, VALLEY, go

PILOT_KEY = {
    "K1 a signal needs only its own half": """
        withdraw at=ELL; !K1 authorise A from=ELL with=signal; authorise A from=DAR with=signal
        !G5 withdraw at=DAR; !G0 secure at=ELL""",
    "K1 while the other half is lost, a signal needs the manager too": """
        lose item=half:ELL; !K1 authorise A from=DAR with=signal
        authorise A from=DAR with=signal approved_by=M; cancel A; cut-out at=ELL approved_by=M
        authorise A from=DAR with=signal""",
    "G10 a stray may be safe in a siding, and an assistant may come from one": f"""
        report-unauthorised X; arrive X at=QRY; {go("A", "DAR", "signal")}; fail A
        !K7 authorise X from=QRY with=assist; {go("X", "QRY", "assist", "to=QRY")}
        recover X at=QRY; authorise B from=DAR with=signal""",
    "G13 a work train that has gone into a siding can come out again": f"""
        {KEY_AT_DAR}; take-possession holder=P; {go("W", "DAR", "possession")}; arrive W at=QRY
        authorise W from=QRY to=DAR with=possession""",
    "K2 an APA needs a failed signal and no lost half": """
        !K2 authorise A from=DAR with=apa; fail-signal at=DAR; lose item=half:ELL
        !K2 authorise A from=DAR with=apa; find item=half:ELL at=ELL
        !K2 authorise A from=DAR with=apa carry=half:ELL; authorise A from=DAR with=apa""",
    "K3 the crew takes the key of the end that it is leaving": """
        fail-signal at=DAR; authorise A from=DAR with=apa; !G6 withdraw A at=DAR; read-back A
        !K3 withdraw A at=ELL; withdraw A at=DAR; cancel A; replace at=DAR""",
    "K4 a half goes by road with approval and trains restrained": """
        train-at A at=DAR; withdraw at=DAR; !K4 send item=half:DAR to=ELL
        !K4 send item=half:DAR to=ELL approved_by=M; restrain A
        send item=half:DAR to=ELL approved_by=M; !K4 authorise B from=ELL with=signal
        receive item=half:DAR; authorise B from=ELL with=signal; send item=half:DAR to=DAR""",
    "K5 the key replaces the signals": f"""
        !K5 authorise A from=DAR with=staff; !K5 join at=DAR; {KEY_AT_DAR}
        !K1 authorise A from=DAR with=signal; !K5 authorise A from=ELL with=ticket
        {go("A", "DAR", "ticket")}; !K8 separate at=DAR; send item=staff to=ELL""",
    "K7 only the key itself goes to a siding": f"""
        !K7 authorise A from=QRY with=signal; withdraw at=ELL
        !K7 authorise A from=QRY to=DAR with=signal; replace at=ELL; test-signals at=ELL
        authorise A from=QRY to=DAR with=signal; !G5 withdraw at=ELL; cancel A; {KEY_AT_DAR}
        !K7 authorise B from=DAR to=QRY with=ticket""",
    "K8 each half is tested by itself": f"""
        {KEY_AT_DAR}; separate at=DAR; !K8 replace at=ELL; replace at=DAR
        !K1 authorise A from=DAR with=signal; test-signals at=DAR
        authorise A from=DAR with=signal carry=half:ELL""",
    "K9 a cut-out ends when the key is found": """
        !K9 cut-out at=DAR approved_by=M; lose item=half:DAR; !K9 cut-out at=DAR
        cut-out at=DAR approved_by=M; !K9 cut-out at=DAR approved_by=M
        authorise A from=DAR with=signal; find item=half:DAR at=DAR; !G8 depart A; cancel A
        !K1 authorise A from=DAR with=signal""",
}

PERMISSIVE = {
    "K6 a train follows into the first block where permissive": f"""
        {go("A", "ELL", "signal")}; !G3 authorise B from=ELL with=signal; pass A at=I160
        !G2 authorise B from=FEN with=signal; !K3 withdraw A at=ELL
        {go("B", "ELL", "signal")}; !B3 proceed B at=I160 at_stop=true""",
}

STAFF_AND_TICKET = {
    "T1 one train at a time": f"""
        withdraw item=ticket; withdraw item=staff; {go("A", "STL", "ticket")}
        !T1 authorise B from=STL with=staff; !G0 fail-signal at=STL; !T3 send item=staff to=BFD""",
    "T2 the ticket is used only from where the staff is": f"""
        !T2 authorise A from=STL with=staff; withdraw item=staff
        !T2 authorise A from=STL with=staff carry=ticket; withdraw item=ticket
        send item=staff to=BFD; !T2 authorise A from=STL with=ticket; receive item=staff
        send item=staff to=STL; receive item=staff; {go("A", "STL", "staff", "carry=ticket")}
        arrive A; authorise A from=BFD with=ticket""",
    "T3 there is one cabinet": """
        !T3 withdraw at=STL; !T3 withdraw item=staff at=BFD; !T3 replace item=staff
        withdraw item=staff; !T3 withdraw item=staff; lose item=ticket
        !G0 authorise A from=STL with=special approved_by=M""",
    "T4 a pilot replaces the staff": """
        !T4 authorise A from=STL with=pilot; !T4 withdraw-pilot; withdraw item=staff
        appoint-pilot name=P; !T4 authorise A from=STL with=staff
        !G13 take-possession holder=H; authorise A from=BFD with=pilot; !T4 withdraw-pilot""",
    "T5 the signaller speaks to the driver in five cases": f"""
        withdraw item=staff; !T5 authorise A from=STL with=staff via=shunter caution=Flooding
        add-worksite name=W km=2 speed=10; !T5 authorise A from=STL with=staff via=shunter
        remove-worksite name=W
        !T5 authorise A from=STL with=staff via=shunter purpose=examine; report-unauthorised X
        arrive X at=STL; !T5 authorise A from=STL with=staff via=shunter
        {go("A", "STL", "staff")}; fail A divided=true
        !T5 authorise H from=STL with=assist assisting=A via=shunter
        {go("H", "STL", "assist", "assisting=A")}; recover H at=STL
        !T5 authorise B from=STL with=staff via=shunter; {go("B", "STL", "staff")}; arrive B
        authorise B from=BFD with=staff via=shunter""",
}

TRAIN_STAFF = {
    "S1 a halt divides nothing": f"""
        {go("A", "ASH", "ticket")}; !S1 authorise B from=ASH with=staff; !B3 pass A at=BEA
        !G9 arrive A at=BEA; arrive A; authorise B from=ASH with=staff""",
    "S2 the staff must be at the entry, for itself or for a ticket": """
        !S2 authorise A from=CHM with=staff; !S2 authorise A from=CHM with=ticket
        !G0 withdraw item=staff; authorise A from=ASH with=ticket; !G5 send item=staff to=CHM""",
    "S2 a section with no tickets": """
        !S2 authorise A from=CHM with=ticket section=GOR-CHM
        authorise A from=CHM with=staff section=GOR-CHM""",
    "S3 the staff goes by road only while the section is clear": f"""
        {go("A", "ASH", "ticket")}; !S3 send item=staff to=CHM; arrive A; send item=staff to=CHM
        !G13 take-possession holder=H; receive item=staff; take-possession holder=H""",
    "S3 with the staff lost, only a pilot": """
        lose item=staff; !G0 authorise A from=ASH with=special approved_by=M
        appoint-pilot name=P; find item=staff at=ASH; !T4 authorise A from=ASH with=ticket
        !T4 authorise A from=ASH with=staff; authorise A from=CHM with=pilot""",
}

CASES = {
    name: (section, script)
    for section, cases in (
        ("ALD-BRK", HALF_STAFF | wrong_cases.HALF_STAFF),
        ("DAR-ELL", PILOT_KEY | wrong_cases.PILOT_KEY),
        ("ELL-FEN", PERMISSIVE),
        ("STL-BFD", STAFF_AND_TICKET),
    )
    for name, script in cases.items()
} | {
    name: ("ASH-CHM", script, VALLEY)
    for name, script in (TRAIN_STAFF | wrong_cases.TRAIN_STAFF).items()
}
CASES |= condition_cases.CASES | day_cases.CASES


def with_detail(**changes):
    line = TERRITORY.lines[1]
    details = (line.details[0], replace(line.details[1], **changes))
    return replace(TERRITORY, lines=(replace(line, details=details),))


SIDING_BEYOND_A_SIGNAL = (
    "ELL-FEN",
    f"{go('A', 'ELL', 'signal', 'to=S')}; pass A at=I160; !K7 authorise B from=ELL with=signal",
    with_detail(sidings=(Site("S", 165.0),)),
)
