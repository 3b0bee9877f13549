"""Which encoding a text file is in.

A mark or a declaration decides. Otherwise UTF-8 is tried, and then Shift-JIS and Windows-1252: most bytes
are legal in both, so one is taken only if it gives text of its own language and the other does not.
"""

import codecs
import re

from boxstrip.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # begins with UTF-16's mark, so it comes first
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARATION = rb"(?i)[ \t]*#[ \t*-]*(?:en)?coding[ \t]*[:=][ \t]*([\w.-]+)"
_HINT = "save it as UTF-8, or name its encoding on the first line, as '# encoding: shift-jis'"

_LETTER = "[À-ÖØ-öø-ÿŒœŠšŽžŸµ]"
_SIGN = "[\xa0-\xa3\xa5\xa7\xa9-\xae\xb0-\xb4\xb6\xb7\xb9-\xbf\xd7\xf7]"
_STOP = "[\u2013\u2014\u2018\u2019\u201c-\u201e\u2020\u2022\u2026\u2030\u20ac\u2122]"
_WESTERN_RUN = (
    f"(?:[«¿¡\xa0]{{1,2}}|{_STOP})?{_LETTER}{{1,3}}{_SIGN}{{0,2}}{_STOP}?"
    f"|{_LETTER}[\u2019\u2013\xa0\xb7]{_LETTER}"
    f"|{_SIGN}{{1,3}}{_STOP}?|{_STOP}(?:\xa0{_SIGN}?)?|\xa0{_STOP}\xa0|\u2026\u201d"
)
_NOT_WESTERN = (
    f"(?<![A-Za-z])(?<!{_LETTER}){_LETTER}{{2,}}+(?![A-Za-z])",  # a word of accented letters only
    "(?<![A-Za-z.])[\u2018\u201c](?!.*[\u2019\u201d])|\u201e(?!.*[\u201c\u201d])",  # a quote left open
    "(?<!\\w)[\u2013\u2014\u2019\u201d\u2020\u2022\u2030\u2122][^\0-?]",  # a word that starts with a stop
    _STOP + r"[@\[\\^_`{|~]|[ŒŠŽ](?![A-Za-záéíúž]{2})",  # the two halves of a kanji
)


def decode(data: bytes) -> str:
    """The text that `data` holds, less any byte-order mark."""
    encoding = _marked(data) or _unmarked_utf16(data)
    if encoding is None and b"\0" in data:
        raise InputError("is not a text file; give a TOML or CSV file (save a workbook as CSV)")
    encoding = encoding or _declared(data) or _inferred(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)].decode(encoding, "ignore")
        line = before.count("\n") + 1
        raise InputError(f"is not {encoding}, as the file claims; save it as UTF-8", f"line {line}") from None


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS.items() if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """Every ASCII character of UTF-16 has a zero byte, always on the same side."""
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if len(data) % 2 or max(even, odd) <= max(4 * min(even, odd), len(data) // 20):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _declared(data: bytes) -> str | None:
    if not (declaration := re.match(_DECLARATION, data)):
        return None
    name = declaration[1].decode()
    try:
        if "#".encode(name).removeprefix(codecs.BOM_UTF8) != b"#":
            return None  # the line was legible as ASCII, so the file has been saved again since
    except (LookupError, UnicodeError):
        known = "utf-8, shift-jis, windows-1252 or another code page"
        raise InputError(f"unknown encoding '{name}'; use {known}", "line 1") from None
    # What Windows saves as Shift-JIS has more characters than the standard.
    return "cp932" if codecs.lookup(name).name == "shift_jis" else name


def _inferred(data: bytes) -> str:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    else:
        return "utf-8"
    japanese, western = _is_japanese(data), _is_western(data)
    if _is_mostly_utf8(data):
        cause = "has a character in another encoding than the rest, which is UTF-8; type it again"
    elif japanese != western:
        return "cp932" if japanese else "cp1252"
    elif japanese:
        cause = f"the encoding could be Shift-JIS or Windows-1252; {_HINT}"
    else:
        cause = f"the encoding is not UTF-8, and does not look like Shift-JIS or Windows-1252; {_HINT}"
    raise InputError(cause, f"line {line}")


def _utf8_bytes(data: bytes) -> int:
    """How many bytes belong to well-formed UTF-8 characters beyond ASCII."""
    return len(data.decode("utf-8", "ignore").encode()) - len(data.decode("ascii", "ignore"))


def _is_mostly_utf8(data: bytes) -> bool:
    beyond_ascii = len(data) - len(data.decode("ascii", "ignore"))
    return _utf8_bytes(data) >= max(6, 0.85 * beyond_ascii)


def _is_japanese(data: bytes) -> bool:
    """Legal Shift-JIS with some kana, punctuation or common kanji. Other code pages give only rare kanji."""
    try:
        text = data.decode("cp932")
    except UnicodeDecodeError:
        return False
    if re.search("[\x80\ue000-\uf8ff]", text):
        return False
    for run in re.finditer(r"[^\x00-\x7f]+", text):
        # A curly quote and the letter after it also spell a kanji, but a lone one within a Latin word.
        before, after = text[max(run.start() - 2, 0) : run.start()], text[run.end() : run.end() + 1]
        in_word = re.fullmatch("[A-Za-z][a-z]", before) or re.fullmatch("[a-z]", after)
        if in_word and re.fullmatch(rb".[A-Za-z]", run[0].encode("cp932")):
            continue
        if any(0x81 <= character.encode("cp932")[0] <= 0x98 for character in run[0]):
            return True
    return False


def _is_western(data: bytes) -> bool:
    """Legal Windows-1252 whose accents and signs stand singly or nearly so among ASCII letters."""
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        return False
    if _utf8_bytes(data) or re.search("|".join(_NOT_WESTERN), text):
        return False
    return all(re.fullmatch(_WESTERN_RUN, run) for run in set(re.findall(r"[^\x00-\x7f]+", text)))
