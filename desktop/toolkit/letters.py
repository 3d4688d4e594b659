"""Warning, as a name is typed, that it would not print."""


def will_not_print(*texts: str) -> str:
    if (text := "".join(texts)).isascii():
        return ""
    from desktop.forms.fonts.spare_fonts import unprintable

    return unprintable(text)
