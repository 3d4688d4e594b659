"""Stories of a desk that is wrong, and is put right (D1 to D7)."""

from tests.rules.half_staff_cases import POSTS
from tests.support import IN_LOCKS, KEY_AT_DAR, ONE_WAY, TWO_WAY, go

STOCK = f"take-stock {IN_LOCKS}"
STAFF_STOCK = "take-stock tokens=staff>ALD"
NEXT = "section=BRK-CAR"
NEXT_STOCK = f"take-stock tokens=half:BRK>lock,half:CAR>lock {NEXT}"
A_INSIDE = go("A", "ALD", "signal")
TWO_INSIDE = f"{POSTS}; {go('A', 'ALD', 'ticket')}; pass A at=P420; {go('B', 'ALD', 'ticket')}"

HALF_STAFF = {
    "D1 a departure with no authority is taken, and the train is a stray": f"""
        !G0 depart A; depart A really=true; !D2 authorise B from=BRK with=signal
        {STOCK} inside=A; !G10 authorise B from=BRK with=signal; arrive A at=BRK
        authorise B from=BRK with=signal""",
    "D1 really changes nothing in what is accepted anyway": """
        authorise A from=ALD with=signal really=true; depart A really=true; arrive A really=true
        authorise B from=ALD with=signal""",
    "D1 really excuses neither an unknown id nor a No": f"""
        !G0 train-at A at=NOWHERE really=true; !G0 depart '' really=true; {A_INSIDE}
        !G12 arrive A unconfirmed=complete really=true; arrive A
        authorise B from=ALD with=signal""",
    "D1 an opposing authority that was really given stands until it is cancelled": f"""
        {A_INSIDE}; authorise B from=BRK with=signal really=true
        {STOCK} inside=A standing=B>BRK; !G8 depart B; arrive A
        !G2 authorise C from=ALD with=signal; cancel B; authorise C from=ALD with=signal""",
    "D1 a failure that does not fit leaves a failed stray, to be assisted": f"""
        fail X really=true; {STOCK} inside=X; {go("H", "ALD", "assist")}; recover H at=ALD""",
    "D1 a recovery of part of a train puts that train in doubt": f"""
        recover H at=ALD 'bringing=A front' really=true; !D3 {STOCK} gone=H; {STOCK} gone=H,A""",
    "D1 a breach about a train puts the section that it is in in doubt": f"""
        {A_INSIDE}; train-at A at=CAR really=true {NEXT}; arrive A
        !D2 authorise B from=ALD with=signal; !D2 authorise B from=CAR with=signal {NEXT}""",
    "D1 what a post was really told, or a post that is really on its way, outlasts the doubt": f"""
        {POSTS}; authorise A from=ALD with=ticket; tell-post at=P420 next_from=BRK really=true
        cancel A; {STAFF_STOCK}; !B2 authorise A from=ALD with=ticket; remove-post at=P420
        authorise A from=ALD with=ticket; await-post at=P420 really=true; cancel A; {STAFF_STOCK}
        !B1 authorise A from=ALD with=ticket""",
    "D1 no train is let on towards an authority that was really given against it": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; authorise B from=BRK with=ticket really=true
        {STAFF_STOCK} inside=A standing=B>BRK; !G2 proceed A at=P420; restrain A
        !G2 lift-restraint A; cancel B; lift-restraint A; proceed A at=P420""",
    "D1 an authority really given to a train that is still inside outlasts its arrival": f"""
        {A_INSIDE}; authorise A from=BRK with=signal really=true; arrive A; {STOCK} standing=A>BRK
        !G2 authorise B from=ALD with=signal; cancel A; authorise B from=ALD with=signal""",
    "D1 a stocktaking that is against the rules still tells of its trains": f"""
        take-stock tokens=half:ALD>lock inside=Z really=true; !D3 {STOCK}; {STOCK} inside=Z
        !G10 authorise B from=ALD with=signal""",
    "D1 a front portion that does not fit has still left its rear": f"""
        arrive A at=BRK portion=front really=true; !G11 {STOCK} standing=A>BRK; {STOCK} inside=A
        found-complete A; arrive A at=BRK; authorise B from=ALD with=signal""",
    "D1 a token handed in by a train that does not fit may be an original": f"""
        withdraw at=ALD; lose item=half:ALD; find item=half:ALD at=ALD renewed=true
        arrive Q at=BRK handed_in=half:ALD really=true; !D3 {STOCK} standing=Q>BRK
        retire item=half:ALD; {STOCK} standing=Q>BRK""",
    "D3 a train that is found in a possession goes no further": f"""
        {POSTS}; take-possession holder=Ann; give-up-possession; {go("A", "ALD", "ticket")}
        annul what=give-up-possession; restrain A; {STAFF_STOCK} inside=A; !D6 lift-restraint A
        warn A; lift-restraint A behind=true; !G13 proceed A at=P420; set-back A
        restrain A; lift-restraint A; arrive A""",
    "D3 a train that is divided in another section is divided in this": f"""
        {A_INSIDE}; fail A divided=true; {STOCK} elsewhere=A>BRK-CAR; {STOCK} inside=A
        !G11 arrive A at=BRK""",
    "D3 denying an old restraint leaves a later one": f"""
        train-at A at=ALD; restrain A; lift-restraint A; annul what=restrain; restrain A
        {STOCK} standing=A>ALD denied=restrain; authorise A from=ALD with=signal; !G7 depart A""",
    "D4 a worksite comes back though another has its name": f"""
        add-worksite name=W km=415 speed=0; remove-worksite name=W
        add-worksite name=W km=430 speed=40; annul what=remove-worksite; {STOCK}
        !G16 authorise A from=ALD with=signal""",
    "D4 a renaming taken back late leaves both trains to be accounted for": f"""
        train-at B at=ALD; {A_INSIDE}; restrain A; rename A to=B; block-line; annul what=rename
        !D3 {STOCK} standing=B>ALD; !D3 {STOCK} inside=A; {STOCK} standing=A>BRK,B>ALD
        unblock-line; authorise A from=BRK with=signal; !G7 depart A""",
    "D4 a trouble that has truly been put right is not brought back": f"""
        {A_INSIDE}; fail A divided=true; restrain A; found-complete A; annul what=restrain
        arrive A; {STOCK} standing=A>BRK""",
    "D4 a token that was counted with a train is built on its being there": """
        train-at A at=ALD; take-stock tokens=half:ALD>train:A,half:BRK>lock; annul what=train-at
        !D2 take-possession holder=H""",
    "D5 a correction is not retimed": """
        train-at A at=ALD; restrain A; annul what=train-at; !D5 retime what=annul to=09:00""",
    "D5 a train keeps its arrival when a mistyped one is merged with it": f"""
        {A_INSIDE}; arrive A; authorise X from=BRK with=signal {NEXT}; rename X to=A {NEXT}
        withdraw-arrival A""",
    "D7 a token of a section that there is not moves none of this one's": f"""
        {TWO_WAY}; {go("A", "ALD", "ticket")}; !G0 arrive A handed_in=staff@CAR-BRK; arrive A""",
    "D1 a train that is said to be beyond its section puts the way there in doubt": f"""
        {A_INSIDE}; pass A at=CAR really=true; !D2 authorise B from=CAR with=signal {NEXT}""",
    "D1 an authority that was really given from beyond the section stands where it begins": f"""
        authorise A from=CAR to=ALD with=signal really=true; {STOCK} standing=A>CAR
        {NEXT_STOCK} standing=A>CAR; !G2 authorise B from=BRK with=signal {NEXT}""",
    "D1 a second authority is not cancelled with the first": f"""
        authorise A from=ALD with=signal; authorise A from=BRK with=signal really=true; cancel A
        {STOCK} standing=A>BRK; !G2 authorise B from=ALD with=signal""",
    "D1 a recovery of a front portion that does not fit has still left the rear": f"""
        recover H at=BRK 'bringing=A front' really=true; !G11 {STOCK} standing=A>BRK,H>BRK""",
    "D4 an authority given after a false arrival stands until it is cancelled": f"""
        {A_INSIDE}; arrive A; authorise A from=BRK with=signal; annul what=arrive
        {STOCK} inside=A; report-unauthorised A; arrive A at=BRK
        !G2 authorise B from=ALD with=signal; cancel A; authorise B from=ALD with=signal""",
    "D4 and if it is cancelled first, it does not come back": f"""
        {A_INSIDE}; arrive A; authorise A from=BRK with=signal; annul what=arrive; cancel A
        {STOCK} inside=A; arrive A at=BRK; authorise B from=ALD with=signal""",
    "D2 a section in doubt grants nothing, and still takes reports": f"""
        {TWO_INSIDE}; doubt reason=Unsure; !D2 proceed A at=P429; !D2 pass A at=P429
        !D2 set-back B; restrain B; !D2 lift-restraint B; fail A; !D2 resume A; arrive A; arrive B
        !D2 send item=staff to=BRK; !D2 separate at=ALD; !D2 take-possession holder=H
        !D2 remove-post at=P420; !D2 authorise C from=ALD with=ticket; {STAFF_STOCK}
        authorise C from=ALD with=ticket""",
    "D2 a doubt outdates an unused authority": f"""
        authorise A from=ALD with=signal; doubt reason=Unsure; !D2 depart A; {STOCK}
        !G8 depart A; cancel A""",
    "D2 a train that a doubt names is held everywhere": f"""
        train-at A at=CAR; authorise B from=CAR with=signal {NEXT}; doubt A; doubt B
        !D2 depart B {NEXT}; cancel B {NEXT}; !D2 authorise A from=CAR with=signal {NEXT}
        !D2 train-gone A; {STOCK} standing=A>CAR,B>CAR; train-gone B
        authorise A from=CAR with=signal {NEXT}""",
    "D3 every token is accounted for, where it can be": f"""
        !D3 take-stock tokens=half:ALD>lock; !D3 take-stock tokens=staff>lock
        !D3 take-stock tokens=staff>train:X; !D3 take-stock tokens=staff>train:X gone=X
        !G0 take-stock tokens=staff>P420; !G0 {STOCK} denied=nothing; !D3 {STOCK} posts=BRK
        {STOCK}; authorise A from=ALD with=signal""",
    "D3 a train is cleared only by name, and only once": f"""
        {A_INSIDE}; doubt X; !D3 {STOCK} inside=A; !D3 {STOCK} gone=X
        !D3 {STOCK} inside=A,X gone=X; !D3 {STOCK} inside=A elsewhere=X>ALD-BRK
        {STOCK} standing=A>BRK gone=X; authorise A from=BRK with=signal""",
    "D3 a train that another section has is not cleared from here": f"""
        authorise A from=BRK with=signal {NEXT}; depart A {NEXT}; doubt A
        !D3 {STOCK} standing=A>ALD; !D3 {STOCK} gone=A; {STOCK} elsewhere=A>BRK-CAR
        arrive A {NEXT}""",
    "D3 a stray that two sections doubt is cleared from each in turn": f"""
        report-unauthorised X beyond=BRK; !D3 {STOCK} gone=X; block-line; unblock-line
        annul what=report-unauthorised; {STOCK} standing=X>DAR; authorise A from=ALD with=signal
        !G1 train-at X at=DAR; {NEXT_STOCK} standing=X>DAR; train-gone X""",
    "D3 a train found in another section is a stray there": f"""
        {A_INSIDE}; {STOCK} elsewhere=A>BRK-CAR; authorise B from=ALD with=signal
        !G10 authorise C from=CAR with=signal {NEXT}""",
    "D3 a divided train is not cleared by being seen": f"""
        {A_INSIDE}; fail A divided=true; !G11 {STOCK} standing=A>BRK; {STOCK} inside=A
        !G11 arrive A; found-complete A; {STOCK} standing=A>BRK""",
    "D3 a train inside keeps its authority unless the doubt named it": f"""
        {TWO_INSIDE}; doubt B; {STAFF_STOCK} inside=A,B; !G10 arrive B; arrive A
        arrive B at=BRK""",
    "D3 a half found back in its lock is untested": f"""
        withdraw at=ALD; {STOCK}; !H1 authorise A from=ALD with=signal; test-signals at=ALD
        authorise A from=ALD with=signal""",
    "D3 the way of working follows a staff found joined or parted": f"""
        {ONE_WAY}; {STAFF_STOCK}; authorise A from=ALD with=staff; cancel A
        take-stock tokens=half:ALD>ALD,half:BRK>BRK; !H5 authorise A from=ALD with=staff
        end-working""",
    "D3 two trains that a missing post leaves in one block are kept apart": f"""
        {TWO_INSIDE}; restrain B; remove-post at=P420 really=true
        {STAFF_STOCK} inside=A,B posts=P429; !D3 lift-restraint B; pass A at=P429
        lift-restraint B""",
    "D3 a possession that was really taken stands unless it is denied": f"""
        take-possession holder=H really=true; {STOCK} denied=take-possession
        !G13 give-up-possession; take-possession holder=H really=true; {STOCK}
        !G13 authorise A from=ALD with=signal; withdraw at=ALD; give-up-possession""",
    "D3 only somebody on duty is relieved": f"""
        !G0 relieve duty=holder name=R; !G0 relieve duty=handsignaller at=P420 name=R; {POSTS}
        relieve duty=handsignaller at=P420 name=R; take-possession holder=H
        relieve duty=holder name=R; !G13 authorise A from=ALD with=ticket""",
    "D4 an annulled arrival gives the train back its authority": f"""
        {A_INSIDE}; arrive A; annul what=arrive; !G2 authorise B from=BRK with=signal
        annul what=depart; cancel A; authorise B from=BRK with=signal""",
    "D4 only an entry that stands, and of a kind that can be, is annulled": """
        !D4 annul what=depart; authorise A from=ALD with=signal; !D4 annul what=authorise
        cancel A; !D4 annul what=cancel; block-line; !G12 annul what=block-line unconfirmed=checked
        annul what=block-line; !D4 annul what=block-line; authorise A from=ALD with=signal""",
    "D4 an entry that has been built on leaves its train and section in doubt": f"""
        {A_INSIDE}; arrive A; authorise B from=BRK with=signal; annul what=arrive; !D2 depart B
        !D2 authorise A from=BRK with=signal {NEXT}; !D3 {STOCK}; {STOCK} inside=A; cancel B
        !G10 authorise B from=BRK with=signal""",
    "D4 a protection that was removed in error is back, however late": f"""
        block-line; unblock-line; {A_INSIDE}; arrive A; annul what=unblock-line; {STOCK}
        !G16 authorise B from=ALD with=signal; restrain A; lift-restraint A
        authorise A from=BRK with=signal {NEXT}; annul what=lift-restraint
        {STOCK} standing=A>BRK; !G7 depart A {NEXT}""",
    "D4 an assistant that never came out may have hauled its train anywhere": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; pass A at=P429
        {go("B", "ALD", "ticket")}; fail A; {go("H", "BRK", "assist")}; arrive H at=BRK; warn B
        annul what=arrive; {STAFF_STOCK} inside=A,B,H; arrive H at=BRK; !B3 proceed B at=P420""",
    "D5 a time is corrected only for an entry that stands": f"""
        !D4 retime what=depart to=10:00; {A_INSIDE}; !G0 retime what=depart to=noon
        retime what=depart to=10:00; arrive A""",
    "D5 a renamed train keeps everything, but not its unused papers": f"""
        !G1 rename A to=B; train-at A at=ALD; !D5 rename A to=A; {TWO_WAY}
        authorise A from=ALD with=ticket
        rename A to=B; !G8 read-back B; cancel B; {go("B", "ALD", "staff")}; restrain B
        rename B to=C; !G0 arrive B; arrive C; !G7 train-gone C; separate at=BRK""",
    "D5 two numbers are one train only where it stands or entered": """
        train-at A at=ALD; train-at B at=BRK; train-at C at=ALD; restrain C; !D5 rename A to=B
        authorise A from=ALD with=signal; rename A to=C; cancel C; !G7 train-gone C
        !G1 train-gone A""",
    "D5 spaces and capitals make no second train": """
        train-at 4SA8 at=ALD; restrain 4SA8; authorise '4sa 8' from=ALD with=signal
        !G7 depart '4SA 8'""",
    "D6 a crew is told once, by a warning or by being let past": f"""
        {TWO_INSIDE}; !D6 warn A; add-worksite name=W km=433 speed=20; proceed A at=P429
        !D6 warn A; warn B; !D6 warn B; add-worksite name=V km=415 speed=20; !D6 warn A; warn B""",
    "D6 no train is freed towards a stray or a blocked line": f"""
        {A_INSIDE}; restrain A; block-line; !D6 lift-restraint A; lift-restraint A behind=true
        unblock-line; fail A; report-unauthorised X; !D6 resume A; resume A behind=true""",
    "D6 a restrained train may set back, but not towards a stray or an obstruction": f"""
        {A_INSIDE}; restrain A; report-unauthorised X; !G10 set-back A; arrive X at=ALD
        block-line; !G12 set-back A unconfirmed=danger-ahead; set-back A; arrive A
        !G7 train-gone A""",
    "D6 a failed train that has moved is not freed while an assistant is to go to it": f"""
        {A_INSIDE}; fail A; authorise H from=BRK with=assist; report-unauthorised A; restrain A
        !G11 lift-restraint A; cancel H; lift-restraint A""",
    "D6 a danger that is behind does not free a train in an assistant's path": f"""
        {A_INSIDE}; report-unauthorised X; fail X; restrain A; {go("H", "BRK", "assist")}
        !G11 lift-restraint A behind=true; recover H at=BRK; lift-restraint A""",
    "D6 a signalled train that is cautioned reads back": """
        authorise A from=ALD with=signal caution=Flooding; !G6 depart A; read-back A; depart A""",
    "D7 a half that is carried a section too far is where it was handed in": f"""
        {ONE_WAY}; {go("A", "ALD", "half")}; report-unauthorised A beyond=BRK
        arrive A at=CAR handed_in=half:ALD {NEXT}; !G14 find item=half:ALD at=ALD
        send item=half:ALD to=ALD; authorise B from=CAR with=signal {NEXT}""",
}

PILOT_KEY = {
    "D3 a key found parted ends Pilot Key Working": f"""
        {KEY_AT_DAR}; take-stock tokens=half:DAR>DAR,half:ELL>DAR
        !K5 authorise A from=DAR with=staff; replace at=DAR""",
}

BEYOND = "section=CHM-DEN"
OVERRUN = f"{go('A', 'ASH', 'staff')}; report-unauthorised A beyond=CHM"

TRAIN_STAFF = {
    "D1 a staff that was really renewed has an original at large": f"""
        find item=staff at=ASH renewed=true really=true; take-stock tokens=staff>ASH
        {go("A", "ASH", "ticket")}; arrive A handed_in=staff
        !D2 authorise B from=CHM with=staff""",
    "D2 what may be the original of a renewed staff is settled before stock is taken": f"""
        lose item=staff; find item=staff at=ASH renewed=true; {go("A", "ASH", "ticket")}
        arrive A handed_in=staff; !D2 authorise B from=ASH with=staff
        !D3 take-stock tokens=staff>ASH; retire item=staff; take-stock tokens=staff>ASH
        authorise B from=ASH with=staff""",
    "D2 another section's staff, handed in unexpectedly, puts that section in doubt": f"""
        {go("A", "ASH", "staff")}; arrive A handed_in=staff,staff@CHM-DEN
        !D2 authorise B from=CHM with=staff {BEYOND}; authorise B from=CHM with=staff""",
    "D3 a stocktaking gives the section's own tokens": """
        !D3 take-stock tokens=ticket>ASH; take-stock tokens=staff>CHM
        authorise A from=CHM with=staff""",
    "D7 a staff that overruns is where its train hands it in": f"""
        {OVERRUN}; arrive A at=DEN handed_in=staff@ASH-CHM {BEYOND}; !G14 find item=staff at=ASH
        !S2 authorise B from=CHM with=staff; authorise B from=CHM with=staff {BEYOND}""",
    "D7 a staff that its train does not hand in is lost, whichever section's it is": f"""
        {OVERRUN}; arrive A at=DEN handed_in= {BEYOND}; find item=staff at=ASH
        authorise B from=ASH with=staff""",
    "D7 a train does not leave the board with a staff": """
        take-stock tokens=staff>train:A standing=A>ASH; !D7 train-gone A
        take-stock tokens=staff>ASH; train-gone A""",
}
