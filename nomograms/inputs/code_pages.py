"""Guessing the code page of a file that does not say which it is in."""

import re

# In the order in which a tie is decided: Windows for western and central Europe, Turkey and the Baltic; DOS; the Mac.
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257", "iso8859-2", "cp850", "cp852", "mac-roman")
_ALPHABET_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256")  # Cyrillic, Greek, Hebrew, Arabic
_ASIAN_PAGES = ("cp932", "gb18030", "cp949", "cp950", "cp874")
# The letters that each language adds to ASCII. Read in the wrong code page, a word mixes those of several.
_LANGUAGES = {
    "German": "äöüßé",
    "French": "àâæçéèêëîïôœùûü",
    "Italian": "àèéìòù",
    "Spanish": "áéíñóúü",
    "Catalan": "àçèéíïòóúü",
    "Portuguese": "áâãàçéêíóôõú",
    "Danish": "åæøé",
    "Swedish": "åäöé",
    "Icelandic": "áðéíóúýþæö",
    "Estonian": "äõöüšž",
    "Czech": "áčďéěíňóřšťúůýž",
    "Slovak": "áäčďéíĺľňóôŕšťúýž",
    "Polish": "ąćęłńóśźż",
    "Hungarian": "áéíóöőúüű",
    "Croatian": "čćđšž",
    "Romanian": "ăâîşţ",
    "Turkish": "çğıöşü\u0307",
    "Latvian": "āčēģīķļņšūž",
    "Lithuanian": "ąčęėįšųūž",
}
_SIGNS = "°º²³´‘’“”„–—…µ±×€§«»\xa0"
_NOT_WITHIN_WORD = re.compile(r"[^\W\d][²³±§„…«»“”€þ][^\W\d]")  # þ starts Icelandic words, but is Turkish ş elsewhere
_SAMPLE_BYTES = 200_000
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_OTHER_SCRIPT = re.compile(rb"(?<![A-Za-z])[\x80-\xff]{4,}(?![A-Za-z])")


def likeliest_code_page(data: bytes) -> str | None:
    """The code page in which most words are spelt in one language's letters. None if none decodes the data.

    Statistical detectors need more text than the few names in a table, so they are asked only about other scripts.
    """
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    words = {word for word in _WORD.findall(sample) if not word.isascii()}
    if _OTHER_SCRIPT.search(sample) and (page := _of_other_script(data, words)):
        return page
    pages = [page for page in _LATIN_PAGES if _decodes(data, page)]
    return max(pages, key=lambda page: sum(_is_plausible(word.decode(page)) for word in words), default=None)


def _decodes(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeDecodeError:
        return False
    return True


def _is_plausible(word: str) -> bool:
    if _NOT_WITHIN_WORD.search(word):
        return False
    parts = re.split(f"[{_SIGNS}]", word)
    has_usual_case = all(part.isupper() or part[1:] == part[1:].lower() for part in parts)
    letters = {letter for letter in "".join(parts).lower() if not letter.isascii()}
    return has_usual_case and any(letters <= set(alphabet) for alphabet in _LANGUAGES.values())


def _of_other_script(data: bytes, words: set[bytes]) -> str | None:
    from charset_normalizer import from_bytes

    matches = from_bytes(
        data[:_SAMPLE_BYTES].rpartition(b"\n")[0] or data, cp_isolation=[*_ALPHABET_PAGES, *_ASIAN_PAGES]
    )
    pages = [match.encoding for match in matches if _decodes(data, match.encoding)]
    # On a word or two it favours Asian pages, but capitalised words show an alphabet.
    for page in pages:
        if page in _ALPHABET_PAGES and all(word.decode(page).istitle() for word in words):
            return page
    return pages[0] if pages else None
