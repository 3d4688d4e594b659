"""Planning by the ordinary train staff, and paper tickets where a section has them."""

from msgspec.structs import replace

from desktop.planning.search.problem import Worked
from desktop.planning.tactics import Tactics
from desktop.rules.state import Authority

TACTICS = Tactics(
    by_token=((Authority.TICKET, Worked.BY_PAPER_TICKET), (Authority.STAFF, Worked.BY_STAFF_ALONE)),
    without_token=(Authority.PILOT,),
    also_sent=lambda order: [replace(order, authority=Authority.TICKET)],
)
