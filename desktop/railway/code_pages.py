"""Choosing the Windows code page of a text file that does not say."""

import re

_OTHERS = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp1255", "cp1256", "cp932", "gbk"]
_PUNCTUATION = "\xa0‘’“”–—…«»°€·№"
_ALPHABETS = {
    "cp1252": (
        "àâæçéèêëîïôœùûüÿ",
        "äöüßé",
        "áéíñóúüàèòçï",
        "áâãàçéêíóôõú",
        "àèéìòù",
        "åäöæøé",
        "áðéíóúýþæö",
    ),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľĺôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıi̇öşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"),
}


def code_page(data: bytes) -> str:
    """A few place names are too little for statistics alone, so alphabets are tried first."""
    sample = data[:200_000]
    for page, alphabets in _ALPHABETS.items():
        text = sample.decode(page, errors="replace").lower()
        accented = set(re.findall(r"[^\x00-\x7f]", text)) - set(_PUNCTUATION)
        # Another script, read as Latin, comes out as whole words of accented letters.
        latin = not re.search(r"[^\x00-\x7f]{4}", text)
        if latin and any(accented <= set(alphabet) for alphabet in alphabets):
            return page
    from charset_normalizer import from_bytes

    guesses = from_bytes(sample, cp_isolation=["cp1252", *_OTHERS])
    return best.encoding if (best := guesses.best()) else "cp1252"
