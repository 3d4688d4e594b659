"""ARTC ANPR 726, half pilot staffs, with the block posts of ANPR 723."""

from desktop.railway.profile import Profile, Words

PROFILE = Profile(
    name="half-staff",
    words=Words(
        book="ARTC ANPR 726",
        staff="pilot staff",
        ticket="Pilot Staff Ticket",
        half="half-staff",
        lock="lock",
        working="pilot staff working",
        controller="Train Controller",
        signaller="Signaller",
        driver="Driver",
        worker="Qualified Worker",
    ),
    has_signals=True,
    has_halves=True,
    marking="{place} {signal}",
    sites=("block_posts", "level_crossings"),
    source="ARTC ANPR {}",
    rules={
        "G2": "726, two-way working",
        "G3": "726, two-way working step 4",
        "G4": "726, two-way working step 5",
        "G9": "726, two-way working step 8",
        "H1": "726, introduction",
        "H2": "726, authorising",
        "H3": "726, one-way working",
        "H4": "726, joining and ending",
        "H5": "726, joining and two-way working",
        "H7": "726, ending steps 1 to 12",
        "H8": "726, ending steps 13 to 15",
        "B1": "723, establishing",
        "B2": "723, working",
        "B3": "723, working",
        "B4": "723, removing",
    },
)
