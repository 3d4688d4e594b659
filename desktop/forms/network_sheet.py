"""A network on paper, for someone to check on the ground and sign."""

from reportlab.platypus import CondPageBreak, Flowable, KeepTogether, Spacer

from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import Sheet, head, listing, pdf, signatures
from desktop.railway.network import Network
from desktop.views.reports.network_facts import changes, facts_of, fingerprint

_ABOUT = (
    "The desk believes all of this, and cannot check any of it. Compare each line with what is on "
    "the ground, and tick it. Where the file says nothing, what the desk assumes is shown."
)
_SIGNED = "I have checked every line above on the ground, and each one that is ticked is true."


def network_sheet_pdf(network: Network) -> bytes:
    story: list[Flowable] = [paragraph(_ABOUT, 9.5)]
    for title, facts in facts_of(network).items():
        rows = [(thing, said, "") for thing, said in facts.items()]
        story += (
            Spacer(0, 8),
            CondPageBreak(70),
            *listing((title, "The desk has", "Right?"), (3.4, 10, 1.2), rows),
        )
    return _signed("Network sheet", network, story)


def revision_pdf(old: Network, new: Network) -> bytes:
    rows = [(*each, "") for each in changes(old, new)]
    about = f"These are the changes from version {fingerprint(old)}. Check each on the ground."
    story: list[Flowable] = [
        paragraph(about if rows else "Nothing has changed.", 9.5),
        Spacer(0, 4),
    ]
    story += listing(("What", "Was", "Is now", "Right?"), (4, 5, 5, 1.2), rows) if rows else []
    return _signed("Network changes", new, story)


def _signed(title: str, network: Network, story: list[Flowable]) -> bytes:
    version = fingerprint(network)
    corner: list[Flowable] = [
        paragraph("Version", 9, align=1),
        paragraph(version, 9.5, bold=True, align=1),
    ]
    top = head(title, network.name, network.operator, network.logo, corner)
    signing = [paragraph(_SIGNED, 10), Spacer(0, 5), signatures(["Checked by", "Accepted by"])]
    whole = [top, Spacer(0, 6), *story, Spacer(0, 10), KeepTogether(signing)]
    return pdf(title, [Sheet(whole, f"{title}, version {version}.", False)])
