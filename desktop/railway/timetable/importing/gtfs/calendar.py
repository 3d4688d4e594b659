"""Which of a feed's services run on a day."""

from datetime import date

from desktop.railway.timetable.importing.gtfs.feed import Feed

_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def services_on(feed: Feed, day: date) -> set[str]:
    today, running = f"{day:%Y%m%d}", set()
    columns = "service_id", "start_date", "end_date", _WEEK[day.weekday()]
    for where, service, first, last, runs in feed.rows(
        "calendar.txt", *columns, may_be_absent=True
    ):
        if feed.date(where, first) <= today <= feed.date(where, last) and feed.number(where, runs):
            running.add(service)
    columns_of_exceptions = "service_id", "date", "exception_type"
    for where, service, on, kind in feed.rows(
        "calendar_dates.txt", *columns_of_exceptions, may_be_absent=True
    ):
        if feed.date(where, on) == today:
            (running.add if feed.number(where, kind) == 1 else running.discard)(service)
    return running


def calendar_hint(feed: Feed) -> str:
    rows = (
        *feed.rows("calendar.txt", "start_date", "end_date", may_be_absent=True),
        *feed.rows("calendar_dates.txt", "date", may_be_absent=True),
    )
    dates = sorted(feed.date(where, each) for where, *given in rows for each in given)
    if not dates:
        return "; it has no calendar"
    first, last = (f"{each[:4]}-{each[4:6]}-{each[6:]}" for each in (dates[0], dates[-1]))
    return f"; its calendar runs from {first} to {last}"
