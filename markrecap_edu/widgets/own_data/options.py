"""The options of `mr.read`, in words for someone who has buttons and boxes."""

from typing import NamedTuple


class Wording(NamedTuple):
    """An option's `label`, and the `choice` that a value makes, with {} for that value.

    `if_false` is the choice that the value "false" makes, where that has a meaning of its own.
    """

    label: str
    choice: str
    if_false: str = ""


# fmt: off
WORDINGS = {
    "pool": Wording("Merging of dates", "Merge the dates by {}"),
    "where": Wording("Rows to keep", "Keep only the rows with {}"),
    "skip_rows": Wording("Rows to leave out", "Leave out these rows: {}"),
    "day_first": Wording("Day before month", "In each date, the day comes before the month",
                         "In each date, the month comes before the day"),
    "date_format": Wording("Pattern of dates", "Read the dates with the pattern {}"),
    "order": Wording("Order of occasions", "Use this order of occasions: {}"),
    "sessions": Wording("Sessions", "Group the occasions into sessions of {}",
                        "Do not group the occasions into sessions"),
    "animal": Wording("Column of ids", "The ids are in the column “{}”", "No column holds ids"),
    "occasion": Wording("Column of dates", "The dates or occasions are in the column “{}”"),
    "group": Wording("Column of groups", "Make groups from the column “{}”",
                     "Do not divide the animals into groups"),
    "fate": Wording("Column of fates", "Deaths are recorded in the column “{}”",
                    "Every animal was released"),
    "detected": Wording("Column of sightings", "The column “{}” says whether the animal was seen",
                        "Every row is a capture"),
    "effort": Wording("Column of effort", "The effort is in the column “{}”",
                      "Every pass had the same effort"),
    "count": Wording("Column of counts", "The number of animals is in the column “{}”",
                     "Each row is one animal"),
    "earlier_tag": Wording("Column of earlier tags", "Earlier tags are in the column “{}”",
                           "Each tag is a different animal"),
    "state": Wording("Column of places or stages", "The places or stages are in the column “{}”",
                     "No column holds places or stages"),
    "covariates": Wording("Columns of measurements", "Keep these measurements: {}"),
    "missing": Wording("Words for no id", "These words mean that there was no id: {}"),
    "ignore_case": Wording("Ignore letter case in ids",
                           "Ids that differ only in letter case are one animal",
                           "Ids that differ only in letter case are different animals"),
    "dead": Wording("Words for not released", "These fates mean not released: {}"),
    "conflicts": Wording("Rows that disagree", "If an animal's rows disagree: {}"),
    "decimal": Wording("Decimal mark", "The decimal mark is “{}”"),
    "encoding": Wording("Text encoding", "Read the text with the encoding {}"),
    "sheet": Wording("Sheet of the workbook", "Read the sheet “{}”"),
    "group_count": Wording("Groups in an .inp file", "The number of groups is {}"),
    "layout": Wording("Layout", "Read the file as {}"),
    "drop_empty": Wording("Rows with no capture", "Leave out the rows that have no capture"),
}
# fmt: on

_YES_OR_NO = ("day_first", "ignore_case")
_SPECIAL = {
    ("missing", ","): "Only a blank cell means that there was no id",
    ("dead", ","): "Every fate means that the animal was released",
    ("conflicts", "error"): "Ask me about any animal whose rows disagree",
    ("conflicts", "drop"): "Leave out every animal whose rows disagree",
    ("conflicts", "reused"): "If an animal's rows disagree, its tag was later put on a new animal",
}


def choice_in_words(option: str, typed: str) -> str:
    """Say what a value of an option does, as a sentence without its full stop.

    Examples
    --------
    >>> choice_in_words("group", "sex"), choice_in_words("count", "false")
    ('Make groups from the column “sex”', 'Each row is one animal')
    """
    wording = WORDINGS[option]
    is_false = typed.lower() == "false" or (typed.lower() == "no" and option in _YES_OR_NO)
    if is_false and wording.if_false:
        return wording.if_false
    if option == "pool" and typed.isdecimal():
        return f"Merge dates that are at most {typed} day{'s' * (typed != '1')} apart"
    return _SPECIAL.get((option, typed.lower())) or wording.choice.format(typed)
