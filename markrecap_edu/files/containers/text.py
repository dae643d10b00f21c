"""Turn a file's bytes into text, and find its separator."""

import codecs
import csv
import re
from collections import Counter

from ...data import DataError
from ...data.offers import any_of
from ..reading import Reading

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_WESTERN = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}
_SAMPLE = 100_000
_LEAST_SHARE = 0.25
_SEPARATORS = "\t;,| "
OWN_FORMAT = re.compile(r'"?# format"?([,;\t])"?markrecap-edu')


def decode(content: bytes, reading: Reading) -> str:
    """Read UTF-8, UTF-16 or the given encoding. Other bytes are taken as Windows-1252."""
    encoding = reading.encoding or next(
        (name for mark, name in _MARKS if content.startswith(mark)), None
    )
    head = content[:1000]
    for zeros, others, name in (
        (head[1::2], head[::2], "utf-16-le"),
        (head[::2], head[1::2], "utf-16-be"),
    ):
        if encoding is None and zeros.count(0) > len(zeros) / 2 and not others.count(0):
            encoding = name
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise DataError(
            f'The encoding {encoding!r} is not known. Try one such as "cp1252".'
        ) from None
    except UnicodeError:
        if encoding:
            raise DataError(
                f"The file is not {encoding} text. Save it again as CSV UTF-8."
            ) from None
        text = content.decode("utf-8", "surrogateescape").translate(_WESTERN)
        reading.note(
            "The file is not UTF-8, so its accents were read as Windows-1252. Names should look right.",
            any_of("encoding", ["cp1250", "cp1251", "gbk"]),
        )
    text, start = text.removeprefix("\ufeff"), text[:1000].removeprefix("\ufeff")
    controls = len(re.findall(r"[\x00-\x08\x0e-\x19]", start))
    if controls > 10 + len(start) / 20 and not OWN_FORMAT.match(start):
        raise DataError("This is not a text file or a workbook. Save the table as CSV or .xlsx.")
    if "\0" in text:
        reading.note("NUL characters were taken out.")
    return text.replace("\0", "")


def find_separator(text: str) -> tuple[str, int]:
    """Give the separator that splits the most rows alike, and the widest of the first rows."""
    sample = re.split(r"(?<=\n)|(?<=\r)(?!\n)", text[:_SAMPLE])
    sample = sample[:-1] if len(text) > _SAMPLE and len(sample) > 1 else sample
    declared = re.match(r'"?sep=(.)', text, re.IGNORECASE) or OWN_FORMAT.match(text)
    declared = declared if declared and declared[1] in _SEPARATORS else None
    best, comments = (0.0, ",", 1), [line for line in sample if line.startswith("# ")]
    if not declared and len(comments) < len(sample) - 1:  # Their commas and spaces are prose.
        sample = [line for line in sample if not line.startswith("# ")]
    for separator in declared[1] if declared else _SEPARATORS:
        if not any(separator in line for line in sample) or (separator == " " and best[0]):
            continue
        try:
            widths = [
                len(row) for row in csv.reader(sample, delimiter=separator, skipinitialspace=True)
            ]
        except csv.Error:
            continue
        usual = Counter(width for width in widths if width > 1).most_common(1)
        filled = sum(width > 0 for width in widths)
        share = usual[0][1] / filled if usual else 0
        if separator != " " and sum(width > 1 for width in widths) > filled / 2:
            share = max(share, _LEAST_SHARE + share / 100)  # The rows of a triangle all differ.
        # Spaces split titles and names too, so they must split nearly every row, and nothing else any.
        if share > best[0] and (share > _LEAST_SHARE if separator != " " else share > 0.7):
            best = (share, separator, max(widths))
        elif (declared or separator == best[1]) and not best[0]:
            best = (0.0, separator, max(widths, default=1))
    return best[1], max(best[2], 1)
