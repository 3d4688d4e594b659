"""Stories of the rules that every book shares, of half-staffs and of block posts."""

from tests.support import ONE_WAY, TWO_WAY, go

POSTS = f"{TWO_WAY}; establish-post at=P420; establish-post at=P429"
THREE_INSIDE = f"""{POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; pass A at=P429
    {go("B", "ALD", "ticket")}; pass B at=P420; {go("C", "ALD", "ticket")}"""

HALF_STAFF = {
    "G0 nonsense is refused": """
        !G0 withdraw at=CAR; !G0 withdraw item=staff; !G0 repair-signal at=ALD
        !G0 fail-signal at=P420; fail-signal at=ALD; !G0 fail-signal at=ALD; !G0 depart A
        !G0 cut-out at=ALD approved_by=M; !G0 appoint-pilot name=P; !G0 notify-crews
        !G0 authorise A from=BRK with=apa; !G0 take-step title=
        !G0 authorise '' from=BRK with=signal; !G0 train-at A at=P420
        !G0 train-at A at=ALD section=NO-WHERE""",
    "G1 one train is in one place": """
        !G1 train-gone A; train-at A at=BRK; !G1 authorise A from=ALD with=signal
        authorise A from=BRK with=signal; !G1 train-at A at=ALD; !G1 train-gone A
        !G1 authorise A from=BRK with=signal section=BRK-CAR; depart A; arrive A; train-gone A
        authorise A from=BRK with=signal""",
    "G2 an unused authority already locks the direction": """
        authorise A from=ALD with=signal; !G2 authorise B from=BRK with=signal; cancel A
        authorise B from=BRK with=signal""",
    "G3 an unused authority already holds the first block": f"""
        {POSTS}; authorise A from=ALD with=ticket; !G3 authorise B from=ALD with=ticket""",
    "G4 a token is good only here": f"""
        !G4 receive item=half:ALD; !G4 send item=half:ALD to=BRK; {TWO_WAY}
        !G4 withdraw at=ALD; !G4 send item=staff to=ALD
        !G4 authorise A from=ALD with=ticket marked=BRK-CAR
        !G4 authorise A from=ALD with=ticket carry=staff
        authorise A from=ALD with=staff marked=ALD-BRK; cancel A
        authorise B from=ALD with=staff""",
    "G5 the staff stays until the ticket has gone": f"""
        {TWO_WAY}; authorise A from=ALD with=ticket; !G5 separate at=ALD
        !G5 send item=staff to=BRK; read-back A; depart A; separate at=ALD""",
    "G5 neither half is drawn in the face of a cleared signal": """
        authorise A from=ALD with=signal; !G5 withdraw at=ALD; !G5 withdraw at=BRK; depart A
        withdraw at=BRK""",
    "G6 read back once, then depart once": f"""
        authorise S from=ALD with=signal; !G6 read-back S; cancel S; {ONE_WAY}
        authorise A from=ALD with=ticket; !G6 depart A; read-back A; !G6 read-back A; depart A
        !G6 depart A; !G6 cancel A""",
    "G7 a restrained train is authorised but stays": """
        !G1 restrain A; train-at A at=ALD; !G7 lift-restraint A; restrain A; !G7 restrain A
        !G7 train-gone A; authorise A from=ALD with=signal; !G7 depart A; lift-restraint A
        depart A""",
    "G8 news outdates an unused authority": f"""
        {ONE_WAY}; authorise A from=ALD with=ticket; fail-signal at=BRK; !G8 read-back A
        cancel A; authorise A from=ALD with=ticket; read-back A
        add-worksite name=W km=420 speed=20; !G8 depart A; cancel A
        !G0 add-worksite name=W km=421 speed=20; !G0 add-worksite name=X km=500 speed=20
        !G0 remove-worksite name=X; authorise A from=ALD with=ticket; remove-worksite name=W
        !G8 depart A; cancel A; authorise A from=ALD with=ticket; lose item=half:BRK
        !G8 depart A""",
    "G9 trains arrive by name and in order": f"""
        {THREE_INSIDE}; !G9 arrive B; !G9 arrive A at=ALD; arrive A; arrive B; arrive C
        authorise D from=ALD with=ticket; !G9 arrive D""",
    "G10 a stray stops everything but arrivals": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; proceed A at=P420; report-unauthorised X
        report-unauthorised X; pass A at=P420; !G10 proceed A at=P429; !G10 pass A at=P429
        !G10 authorise B from=ALD with=ticket; !G1 train-at X at=ALD; arrive A; !G10 arrive X
        !G10 arrive X at=CAR; !G10 depart X; arrive X at=ALD; authorise B from=ALD with=ticket""",
    "G10 a stray keeps its token and loses its authority elsewhere": f"""
        {TWO_WAY}; {go("A", "ALD", "staff")}; !G10 withdraw-arrival A; arrive A
        authorise A from=BRK with=signal section=BRK-CAR; withdraw-arrival A
        !G8 depart A section=BRK-CAR; !H7 separate at=BRK; arrive A at=ALD; separate at=ALD
        cancel A section=BRK-CAR""",
    "G10 an arrival can be withdrawn after the train has left the board": f"""
        {TWO_WAY}; {go("A", "ALD", "staff")}; arrive A; train-gone A; withdraw-arrival A
        arrive A at=ALD; !H5 authorise B from=BRK with=staff; train-gone A; train-at A at=CAR
        withdraw-arrival A; !G10 withdraw-arrival A""",
    "G10 a token that has been elsewhere since does not go back to the train": f"""
        {TWO_WAY}; {go("A", "ALD", "staff")}; arrive A; {go("B", "BRK", "staff")}; arrive B
        {go("B", "ALD", "staff")}; arrive B; withdraw-arrival A; arrive A at=ALD
        !H5 authorise A from=ALD with=staff; authorise B from=BRK with=staff""",
    "G10 a stray that cannot move is assisted": f"""
        report-unauthorised X; !G10 authorise H from=ALD with=assist assisting=X
        fail X divided=true; !G11 arrive X at=ALD; {go("H", "BRK", "assist", "assisting=X")}
        recover H at=BRK; authorise X from=BRK with=signal""",
    "G10 a departed assistant strays with its train": f"""
        {go("A", "ALD", "signal")}; fail A; {go("H", "BRK", "assist", "assisting=A")}
        report-unauthorised A; arrive A at=ALD; !G10 authorise B from=ALD with=signal
        arrive H at=BRK; authorise B from=ALD with=signal""",
    "G11 assistance comes from an end with nothing between": f"""
        {THREE_INSIDE}; fail B; !G11 fail B; arrive A; !G11 proceed B at=P429
        !G11 authorise H from=ALD with=assist assisting=B
        !G11 authorise H from=BRK with=assist assisting=C
        authorise H from=BRK with=assist assisting=B
        !G11 authorise J from=BRK with=assist assisting=B; !G11 arrive B; !G9 recover H at=BRK
        read-back H; depart H; !G11 arrive H; !G11 recover C at=BRK; !G11 recover H at=ALD
        recover H at=BRK; arrive C""",
    "G11 nothing else enters behind a failed train": f"""
        {POSTS}; authorise A from=ALD with=ticket; !G9 fail A; read-back A; depart A
        pass A at=P420; fail A; !G11 authorise B from=ALD with=ticket; arrive A
        authorise B from=ALD with=ticket""",
    "G11 a failed assistant is assisted in its turn": f"""
        {go("A", "ALD", "signal")}; fail A; fail A divided=true; !G11 arrive A
        {go("H", "ALD", "assist", "assisting=A")}; fail H; !G11 recover H at=ALD
        !G11 authorise J from=BRK with=assist assisting=H; !G11 authorise J from=ALD with=assist
        {go("J", "ALD", "assist", "assisting=H")}; !G11 resume H; !G11 recover J at=BRK
        recover J at=BRK bringing=H,A; authorise A from=BRK with=signal""",
    "G11 each train is cleared by name": f"""
        {go("A", "ALD", "signal")}; fail A; {go("H", "ALD", "assist")}; fail H; !G11 arrive A
        {go("J", "BRK", "assist", "assisting=A")}; !G11 resume H; recover J at=BRK
        !G11 authorise B from=BRK with=signal; resume H; !G2 authorise B from=BRK with=signal
        !G11 arrive H; arrive H at=ALD; authorise B from=BRK with=signal""",
    "G11 an assistant comes back alone only where it went in": f"""
        {go("A", "ALD", "signal")}; fail A; {go("H", "BRK", "assist")}; !G11 resume A
        !G9 arrive H at=ALD; !G11 set-back H; arrive H at=BRK; resume A; !G11 resume A; arrive A""",
    "G11 an assistant is not sent out through a moving train": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; {go("B", "ALD", "ticket")}; fail B
        !G11 authorise H from=ALD to=BRK with=assist; {go("H", "ALD", "assist")}; pass A at=P429
        !G11 recover H at=ALD bringing=B,A; !G11 recover H at=ALD 'bringing=B front'
        !G11 proceed H at=P420; recover H at=ALD""",
    "G11 a train that may be in the way of a stray is stopped first": f"""
        {go("A", "ALD", "signal")}; report-unauthorised X; fail X
        !G11 authorise H from=BRK with=assist; restrain A; {go("H", "BRK", "assist")}
        !G11 lift-restraint A; recover H at=BRK; lift-restraint A; arrive A""",
    "G11 a stray that is shut in between failed trains is restrained, and they are assisted": f"""
        report-unauthorised X; fail X; report-unauthorised Y; !G10 authorise H from=ALD with=assist
        restrain Y; {go("H", "ALD", "assist")}; !G11 lift-restraint Y; recover H at=ALD""",
    "G11 a stray that has said where it stands is assisted from the clear side": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; report-unauthorised X; fail X km=433
        !G11 authorise H from=ALD with=assist; authorise H from=BRK with=assist""",
    "G11 a train that stands outside its blocks does not just go on": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; !G0 fail A km=500; fail A km=425; !D2 resume A
        take-stock tokens=staff>ALD inside=A; resume A; !G10 proceed A at=P420; arrive A at=BRK""",
    "G11 a train that a late report leaves outside its blocks does not just go on": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; fail A km=415; !G11 fail A km=415; pass A at=P420
        !G11 resume A; fail A km=425; resume A""",
    "G11 a divided train holds its blocks until it is found complete": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; {go("B", "ALD", "ticket")}
        proceed A at=P429; !G11 found-complete A; fail A divided=true; pass A at=P429
        !B3 proceed B at=P420; !G11 resume A; !G11 set-back A; found-complete A; resume A
        !B3 proceed B at=P420; pass A at=P429; proceed B at=P420""",
    "G11 a position outside a train's blocks stays held when the train is put right": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; pass A at=P429
        {go("B", "ALD", "ticket")}; fail A divided=true km=425; fail A km=433
        !D2 proceed B at=P420; found-complete A; take-stock tokens=staff>ALD inside=A,B
        resume A; !G10 proceed B at=P420; arrive A at=BRK; proceed B at=P420""",
    "G11 a late report from a post is taken though assistance has gone in": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; fail A divided=true; block-line
        {go("H", "BRK", "assist")}; pass A at=P420; !G11 recover H at=BRK 'bringing=A rear'
        recover H at=BRK""",
    "G11 an assistant does not go on towards a train that is no longer held": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; {go("B", "ALD", "ticket")}; fail A
        restrain B; {go("H", "BRK", "assist", "to=ALD")}; fail H; lift-restraint B; !G11 resume H
        restrain B; resume H""",
    "G11 a train that has overrun is assisted in the section where it stands": f"""
        {go("A", "ALD", "signal")}; report-unauthorised A beyond=BRK; fail A km=420
        !G11 authorise H from=CAR with=assist section=BRK-CAR; {go("H", "BRK", "assist")}
        recover H at=BRK; authorise B from=CAR with=signal section=BRK-CAR""",
    "G15 a staff is its two halves, and half a staff is a broken one": f"""
        {go("A", "ALD", "signal")}; arrive A handed_in=staff; !H1 authorise B from=BRK with=signal
        send item=half:ALD to=ALD; receive item=half:ALD; secure at=BRK; introduce from=ALD
        {go("B", "ALD", "half")}; arrive B; join at=BRK; {go("B", "BRK", "ticket")}
        arrive B handed_in=half:ALD; !H5 authorise A from=BRK with=staff""",
    "B3 a post can take back its word that a train was complete": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; !B3 pass A at=P420
        authorise B from=ALD with=ticket; pass A at=P420 tail_marker=false; !G8 read-back B
        cancel B; !G3 authorise B from=ALD with=ticket""",
    "G11 the front goes back for its rear": f"""
        {go("A", "ALD", "signal")}; !G11 arrive A portion=front; fail A divided=true
        arrive A portion=front; !G11 arrive A; !G11 arrive 'A rear'; !G11 found-complete A
        !G11 authorise B from=ALD with=signal; {go("A", "BRK", "assist", "assisting=A")}
        recover A at=BRK bringing=A; authorise B from=ALD with=signal""",
    "G11 a train that leaves a rear in two sections has each cleared by itself": f"""
        {go("A", "ALD", "signal")}; fail A divided=true; arrive A portion=front
        authorise A from=BRK with=signal section=BRK-CAR; depart A section=BRK-CAR
        fail A divided=true section=BRK-CAR; arrive A portion=front section=BRK-CAR
        {go("H", "ALD", "assist", "assisting=A")}; recover H at=BRK
        !G11 authorise B from=CAR with=signal section=BRK-CAR
        authorise H from=BRK with=assist assisting=A section=BRK-CAR""",
    "G11 the rear is drawn back first, and the front goes on": f"""
        {go("A", "ALD", "signal")}; fail A divided=true; {go("H", "ALD", "assist")}
        recover H at=ALD 'bringing=a Rear'; !G11 authorise B from=ALD with=signal; arrive A
        withdraw-arrival H; arrive H at=ALD; !G10 authorise B from=ALD with=signal
        arrive A at=ALD; authorise B from=ALD with=signal""",
    "G11 a train whose front has arrived may prove to have been whole": f"""
        {go("A", "ALD", "signal")}; fail A divided=true; arrive A portion=front
        found-complete 'A rear'; authorise B from=ALD with=signal""",
    "G10 a withdrawn recovery puts every train back, as it was": f"""
        {go("A", "ALD", "signal")}; fail A divided=true; {go("H", "ALD", "assist")}
        recover H at=ALD; withdraw-arrival H; arrive H at=ALD; !G11 arrive A at=ALD
        !G10 authorise B from=ALD with=signal; {go("H", "ALD", "assist")}; recover H at=ALD
        authorise B from=ALD with=signal""",
    "G10 a train whose arrival is withdrawn is still ahead of its follower": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; {go("B", "ALD", "ticket")}; arrive A
        withdraw-arrival A; !G9 arrive B; fail A divided=true
        !G11 authorise H from=ALD with=assist; {go("H", "BRK", "assist")}; recover H at=BRK
        arrive B""",
    "G10 an overrun holds the next section, and one arrival clears both": f"""
        {TWO_WAY}; {go("A", "ALD", "staff")}; authorise B from=CAR with=signal section=BRK-CAR
        !G0 report-unauthorised A beyond=CAR; report-unauthorised A beyond=BRK
        !G10 depart B section=BRK-CAR; arrive A at=CAR section=BRK-CAR
        !G8 depart B section=BRK-CAR; !H5 authorise C from=BRK with=staff
        withdraw-arrival A; !G10 authorise C from=ALD with=ticket; arrive A at=CAR
        send item=staff to=BRK; receive item=staff; authorise C from=BRK with=staff""",
    "G1 a train is the same train however its number is typed": """
        train-at 4SA8 at=BRK; !G1 authorise 4sa8 from=ALD with=signal
        authorise 4sa8 from=BRK with=signal; depart 4SA8; arrive 4Sa8; train-gone 4SA8
        withdraw-arrival 4sa8; arrive 4SA8 at=BRK; authorise B from=ALD with=signal""",
    "G7 a restrained train is not let past a post": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; proceed A at=P420; !B3 proceed A at=P420
        restrain A; pass A at=P420
        !G7 proceed A at=P429; !G7 pass A at=P429; lift-restraint A
        !G0 proceed A at=P429 stood=noon; proceed A at=P429""",
    "G15 a token is where it was handed in, or else lost": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; authorise B from=ALD with=ticket
        arrive A handed_in=staff,ticket; !G8 read-back B; cancel B
        !H5 authorise B from=ALD with=ticket; {go("A", "BRK", "staff")}; arrive A handed_in=
        !H5 authorise B from=ALD with=staff; find item=staff at=BRK""",
    "G16 a blocked line lets in only assistance": f"""
        !G16 unblock-line; {POSTS}; {go("A", "ALD", "ticket")}; block-line; block-line reason=Slip
        !G16 proceed A at=P420; !G16 authorise B from=ALD with=ticket; fail A
        {go("H", "ALD", "assist")}; recover H at=ALD; unblock-line
        add-worksite name=W km=420 speed=0; !G16 unblock-line
        !G16 authorise B from=ALD with=ticket; take-possession holder=P
        {go("W", "ALD", "possession")}; arrive W at=ALD""",
    "G17 a trip there and back has the section to itself": f"""
        {go("S", "ALD", "signal", "to=ALD")}; !G17 set-back S; !G9 arrive S at=BRK; arrive S
        {POSTS}; !G17 authorise A from=ALD to=ALD with=ticket; {go("A", "ALD", "ticket")}
        pass A at=P420; !G17 authorise S from=ALD to=ALD with=staff; arrive A
        {go("S", "ALD", "staff", "to=ALD")}; pass S at=P420; pass S at=P420; lose item=staff
        find item=staff at=ALD; !G17 authorise B from=ALD with=ticket""",
    "G17 a train sets back only with nothing behind it": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; authorise B from=ALD with=ticket
        !G17 set-back A; !G9 set-back B; cancel B; report-unauthorised X; !G10 set-back A
        arrive X at=ALD; set-back A; !G17 set-back A; !G17 authorise B from=ALD with=ticket
        !G17 proceed A at=P429; !G9 arrive A at=BRK; arrive A; authorise A from=ALD with=ticket""",
    "G17 nothing is sent to assist while another train sets back": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; {go("B", "ALD", "ticket")}; fail A
        set-back B; !G17 authorise H from=BRK with=assist; arrive B
        {go("H", "ALD", "assist")}; !G11 set-back A""",
    "G12 one No refuses": "!G12 withdraw at=ALD unconfirmed=signals-at-stop; withdraw at=ALD",
    "G13 a possession freezes the tokens": f"""
        !G13 give-up-possession; !G13 authorise W from=ALD with=possession; {ONE_WAY}
        authorise A from=ALD with=ticket; !G13 take-possession holder=P; cancel A
        !G0 take-possession; take-possession holder=P; !G13 take-possession holder=Q
        !G13 release at=BRK; !G13 end-working; !G13 send item=half:BRK to=ALD
        !G13 authorise A from=ALD with=ticket; {go("W", "BRK", "possession")}
        !G13 give-up-possession; arrive W; lose item=half:ALD
        find item=half:ALD at=ALD renewed=true; retire item=half:ALD; give-up-possession""",
    "G13 a possession needs every half out, and no manual block": """
        withdraw at=ALD; !G13 take-possession holder=P; replace at=ALD
        begin-manual-block from=ALD; lose item=half:ALD; find item=half:ALD at=ALD
        lose item=half:BRK; find item=half:BRK at=BRK; !G13 take-possession holder=P""",
    "G14 special arrangements last while a token is lost": f"""
        !G14 authorise A from=ALD with=special approved_by=M; {POSTS}
        !G14 find item=staff at=ALD; lose item=staff; !G14 lose item=staff
        !G14 authorise A from=ALD with=special; {go("A", "ALD", "special", "approved_by=M")}
        pass A at=P420; !G0 find item=staff at=CAR; !G14 retire item=staff
        find item=staff at=ALD renewed=true; !G14 authorise B from=ALD with=ticket; arrive A
        retire item=staff; !G14 retire item=staff""",
    "H1 signals need both halves in and tested": """
        withdraw at=BRK; !H1 authorise A from=ALD with=signal; replace at=BRK
        !H1 authorise A from=ALD with=signal; test-signals at=BRK; fail-signal at=ALD
        !H1 authorise A from=ALD with=signal; authorise A from=BRK with=signal""",
    "H2 introduction needs one half in hand and the other secured": """
        !H2 secure at=BRK; !H4 withdraw A at=ALD; withdraw at=ALD; withdraw at=BRK
        !H2 release at=BRK; !H2 introduce from=ALD; secure at=BRK; secure at=ALD
        !H2 introduce from=ALD; release at=ALD; introduce from=ALD; !H2 introduce from=ALD
        authorise A from=ALD with=ticket; !H2 release at=BRK""",
    "H3 one half gives one direction": f"""
        {ONE_WAY}; release at=BRK; !H3 authorise A from=ALD with=ticket; secure at=ALD
        !H3 authorise A from=BRK with=ticket""",
    "H4 a half travels only while the other is secured": f"""
        withdraw at=ALD; !H4 send item=half:ALD to=BRK; !H4 authorise A from=ALD with=half
        replace at=ALD; {ONE_WAY}; !H4 authorise A from=BRK with=half; {go("A", "ALD", "half")}""",
    "H5 tickets come from where the staff lies": f"""
        {ONE_WAY}; !H5 join at=ALD; !H5 authorise A from=ALD with=staff
        send item=half:ALD to=BRK; receive item=half:ALD; join at=BRK
        !H5 authorise A from=ALD with=ticket; authorise A from=BRK with=ticket""",
    "H7 an ending can be rejoined, or seen through": f"""
        {TWO_WAY}; !H7 end-working; !H7 separate at=BRK; separate at=ALD; join at=ALD
        separate at=ALD; !H5 authorise A from=ALD with=ticket; !H7 end-working; secure at=ALD
        send item=half:BRK to=BRK; receive item=half:BRK; end-working""",
    "H8 a half goes back at its own end and is tested": f"""
        !H8 test-signals at=ALD; {ONE_WAY}; !H8 replace at=ALD; end-working; replace at=ALD
        !H8 test-signals at=ALD; replace at=BRK; fail-signal at=ALD; !H8 test-signals at=ALD
        test-signals at=BRK""",
    "B1 a post stands at a vacant site": f"""
        {ONE_WAY}; !B1 establish-post at=ALD
        !B1 establish-post at=P420 from=ALD first_from=BRK; establish-post at=P420
        !B1 establish-post at=P420; !H7 end-working; !B4 remove-post at=P429""",
    "B1 nothing enters while a post is being set up": f"""
        {ONE_WAY}; await-post at=P420; !B1 await-post at=P429; !H7 end-working
        !B1 authorise A from=ALD with=ticket; establish-post at=P420; await-post at=P429
        remove-post at=P429; authorise A from=ALD with=ticket""",
    "B2 a post is told before a train comes from the other end": f"""
        {TWO_WAY}; !B2 tell-post at=P420 next_from=ALD; establish-post at=P420 first_from=BRK
        !B2 authorise A from=ALD with=ticket; tell-post at=P420 next_from=ALD
        authorise A from=ALD with=ticket; !B2 tell-post at=P420 next_from=BRK""",
    "B2 a post that is told wrongly holds the trains that have yet to pass it": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420; {go("B", "ALD", "ticket")}
        pass A at=P429 next_from=BRK; !B2 proceed B at=P420; tell-post at=P429 next_from=ALD
        pass B at=P420; authorise C from=ALD with=ticket; arrive A; pass B at=P429 next_from=BRK
        !G8 read-back C""",
    "B3 with no tail marker nothing is freed until the train is seen complete": f"""
        {POSTS}; {go("A", "ALD", "ticket")}; pass A at=P420 tail_marker=false
        !B3 pass A at=P420 tail_marker=false; !G3 authorise B from=ALD with=ticket; pass A at=P429
        {go("B", "ALD", "ticket")}; pass B at=P420 tail_marker=false; pass B at=P420
        authorise C from=ALD with=ticket""",
    "B4 nothing enters while a post is being removed": f"""
        {POSTS}; authorise A from=ALD with=ticket; !B4 recall-post at=P420; cancel A
        recall-post at=P420; !B4 authorise A from=ALD with=ticket; remove-post at=P420
        authorise A from=ALD with=ticket""",
    "B3 a post serves only its own direction": f"""
        {TWO_WAY}; establish-post at=P420 from=BRK; establish-post at=P429
        {go("A", "ALD", "staff")}; !B3 pass A at=P420; proceed A at=P429; !B3 proceed A at=P429
        pass A at=P429; arrive A; {go("B", "BRK", "ticket")}; !B3 pass B at=P420
        pass B at=P429; pass B at=P420""",
    "B3 a train waits for the block ahead": f"""
        {THREE_INSIDE}; !B3 proceed C at=P420; !B3 pass B at=P429; arrive A; proceed B at=P429
        !B3 proceed C at=P420; pass B at=P429; proceed C at=P420; !B4 remove-post at=P429""",
    "B5 manual block runs one way with the halves in": """
        withdraw at=ALD; !B5 begin-manual-block from=ALD; replace at=ALD; !B5 end-manual-block
        !B5 authorise A from=ALD with=block; begin-manual-block from=ALD; !B5 withdraw at=ALD
        !B5 authorise A from=BRK with=block; authorise A from=ALD with=block
        !B5 end-manual-block""",
}
