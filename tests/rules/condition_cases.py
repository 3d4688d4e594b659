"""Stories of conditions on the line (C1 to C3). A `!` and a rule must be refused by it."""

from tests.support import IN_LOCKS, MOOR, ONE_WAY, TWO_WAY, go

SLOW = "add-restriction name=R km=425 to_km=426 speed=40"
_DERAILED = f"{go('A', 'ALD', 'signal')}; fail A; withdraw at=ALD; withdraw at=BRK"

_IN_HALF_STAFF = {
    "C1 a condition needs a place in the section, a name and a speed that makes sense": """
        !G0 add-restriction name=R km=400 speed=40; !G0 add-restriction km=425 speed=40
        !G0 add-restriction name=R km=425 to_km=440 speed=40
        !G0 add-restriction name=R km=425 speed=-1; !C1 set-points name=P lie=' '
        !C1 add-restriction name=R km=425 speed=40 review_hours=0
        !C1 remove-restriction name=R; !C1 review-condition name=R; !C1 fail-crossing name=X""",
    "C1 adding, changing and removing each outdate, and reviewing does not": f"""
        authorise A from=ALD with=signal; {SLOW}; !G8 depart A; cancel A
        authorise A from=ALD with=signal; add-restriction name=r km=425 speed=20; !G8 read-back A
        cancel A; authorise A from=ALD with=signal; review-condition name=R; read-back A
        remove-restriction name=R; !G8 depart A; !C1 remove-restriction name=r""",
    "C1 a train inside is warned of a condition, of its change and of its end": f"""
        {go("A", "ALD", "signal")}; set-points name=P lie=Loop; warn A; !D6 warn A
        set-points name=P lie=Siding; warn A; !D6 warn A; clear-points name=P; warn A; !D6 warn A
        {SLOW}; remove-restriction name=R; !D6 warn A""",
    "C1 but not of one that is behind it": f"""
        {TWO_WAY}; establish-post at=P429; {go("A", "ALD", "ticket")}; pass A at=P429; {SLOW}
        !D6 warn A; add-restriction name=R km=425 to_km=430 speed=40; warn A""",
    "C2 a signalled train reads back whatever has no signs up": f"""
        {SLOW} published=true; add-worksite name=W km=420 speed=20; {go("A", "ALD", "signal")}
        arrive A; {SLOW}; authorise B from=ALD with=signal; !G6 depart B; read-back B; depart B""",
    "C2 a restriction of nothing blocks the line": f"""
        {ONE_WAY}; add-restriction name=R km=425 speed=0; !G16 authorise A from=ALD with=ticket
        {SLOW}; authorise A from=ALD with=ticket""",
    "C3 a train stands still in a possession that is taken round it": f"""
        {_DERAILED}; take-possession holder=G; !C3 resume A; !C3 resume A behind=true
        !C3 set-back A; {go("C", "BRK", "assist")}; !G13 give-up-possession
        recover C at=BRK; give-up-possession""",
    "C3 it is given up round that train, and no other": f"""
        {_DERAILED}; take-possession holder=G; give-up-possession; resume A
        !G13 take-possession holder=G; arrive A; take-possession holder=G
        {go("W", "ALD", "possession")}; fail W; !G13 give-up-possession; resume W""",
    "C3 the failed train must be alone, and may have the staff": f"""
        {TWO_WAY}; {go("A", "ALD", "staff")}; fail A; authorise C from=ALD with=assist
        !G13 take-possession holder=G; cancel C; take-possession holder=G""",
    "C3 a token may be lost, but not in its lock": """
        lose item=half:ALD; !G13 take-possession holder=G; withdraw at=BRK
        !G0 take-possession holder=G until=teatime; take-possession holder=G until=14:30
        extend-work until='2026-03-04 06:00'; !G0 extend-work name=W until=15:00""",
    "C3 a stray whose failure was false is not known to stand still": """
        withdraw at=ALD; withdraw at=BRK; report-unauthorised B; fail B; restrain B; annul what=fail
        take-stock tokens=half:ALD>ALD,half:BRK>BRK inside=B; !G13 take-possession holder=G
        fail B; take-possession holder=G""",
    "D3 a restriction that was really put on stands unless it is denied": f"""
        add-restriction name=R km=400 speed=40 really=true; take-stock {IN_LOCKS}
        remove-restriction name=R; add-restriction name=R km=400 speed=40 really=true
        take-stock {IN_LOCKS} denied=add-restriction; !C1 remove-restriction name=R""",
    "D4 a removal that is taken back too late puts the restriction back": f"""
        {SLOW}; remove-restriction name=R; {go("A", "ALD", "signal")}
        annul what=remove-restriction; warn A; remove-restriction name=R""",
}

CASES = {
    **{name: ("ALD-BRK", script) for name, script in _IN_HALF_STAFF.items()},
    "C2 a condition is not passed on by the shunter, and a metal ticket is still handed in": (
        "STL-BFD",
        """withdraw item=ticket; add-restriction name=R km=2 speed=20 published=true
        !T5 authorise A from=STL with=ticket via=shunter; authorise A from=STL with=ticket
        read-back A; depart A; arrive A handed_in=ticket; send item=ticket to=STL""",
    ),
    "C1 a level crossing is known by its name": (
        "HAR-KEL",
        """!C1 fail-crossing name=Nowhere; fail-crossing name='mill lane'
        repair-crossing name='Mill Lane'; !C1 repair-crossing name='Mill Lane'""",
        MOOR,
    ),
}
