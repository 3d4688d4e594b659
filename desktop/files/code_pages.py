"""Choosing the Windows code page of a text file that does not say."""

import re

_OTHERS = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932", "gbk"]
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
    # Greek and Cyrillic share their bytes, but a Greek word has exactly one accent.
    greek = re.findall(r"[ά-ώ]{4,}", sample.decode("cp1253", errors="replace").lower())
    if greek and sum(len(re.findall("[άέήίόύώ]", word)) == 1 for word in greek) > 0.8 * len(greek):
        return "cp1253"
    cyrillic = sample.decode("cp1251", errors="replace")
    if re.search("[А-я]{4}", cyrillic) and not re.search("[а-я][А-Я]|\ufffd", cyrillic):
        return "cp1251"
    from charset_normalizer import from_bytes

    # Chinese, read as Japanese, comes out as half-width kana.
    guesses = from_bytes(sample, cp_isolation=["cp1252", *_OTHERS])
    return next((g.encoding for g in guesses if not re.search("[ｦ-ﾟ]", str(g))), "cp1252")
