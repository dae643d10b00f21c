"""Questions on choosing a method, and reading the books."""

from ... import datasets
from ...estimators.closed.petersen import petersen
from ...estimators.open.fisher_ford import fisher_ford
from ...estimators.open.jolly_seber import jolly_seber
from ..questions import Choice, Number, Question


def practice() -> list[Question]:
    """Ask for a method, its estimate, and what that estimate means."""
    counts = 59, 39, 11
    return [
        Number(
            "Made-up data: you mark 59 beetles on an island. A month later you catch 39, of which "
            "11 are marked. What is Chapman's estimate, (M + 1) (n + 1) / (m + 1) − 1?",
            petersen(*counts).value("N"),
            "It is 60 × 40 / 12 − 1.",
            {"That is Lincoln's form. Add the 1s.": petersen(*counts, "lincoln").value("N")},
        ),
        Choice(
            "You mark beetles on an island, and catch again a month later. Many died during the "
            "month, and none hatched or arrived. What does your Petersen estimate count?",
            "The number on the day that you marked them.",
            "Marked and unmarked beetles died alike, so the share marked is still that of day 1.",
            {
                "The number on the day of the second catch.": "That holds when there are gains "
                "and no losses.",
                "Nothing, since the population was not closed.": "Losses alone leave the share "
                "marked as it was.",
            },
        ),
        Choice(
            "Your Jolly-Seber study passes every test of fit. Which of these could still be "
            "biasing its survival, without the tests having had any chance to notice?",
            "Tags that fall off at a steady rate.",
            "A lost tag looks just like a death. Give some animals two tags to measure the loss.",
            {
                "Many transients.": "They make newly marked animals return less often than "
                "others, and a test looks for that.",
                "Capture probability that changes with the weather.": "Jolly-Seber allows each "
                "occasion its own capture probability.",
            },
        ),
    ]


def when_the_book_disagrees() -> list[Question]:
    """Ask the reader to recompute two printed values."""
    return [
        Number(
            "For the butterflies on day 14, Table 14 has n = 20, m = 13 and M = 93.0. What does "
            "its formula, (n + 1) M / (m + 1), give for N?",
            fisher_ford(datasets.dowdeswell(), 0.828).value("N", 14),
            "It is 21 × 93.0 / 14, or a little less with M unrounded. The book prints 53.",
            {"That is the misprint. Work it out yourself.": 53},
        ),
        Number(
            "Table 17 omits the capsid bugs' first survival. On day 1, 54 were released, and M̂₂ "
            "is 35.03. What share of those released survived to day 2?",
            jolly_seber(datasets.jolly_1965(), "begon").value("phi", 1),
            "No marks were at large before day 1, so it is M̂₂ / R₁.",
        ),
        Choice(
            "Your Jolly-Seber N differs from a book's by 9% on an occasion with 10 recaptures, "
            "and by under 1% on one with 112. What is the likeliest reason?",
            "The book uses another convention for adding 1s.",
            "Adding 1 matters for a small count, and hardly at all for a large one.",
            {
                "The book has a misprint.": "A misprint would not follow the size of the counts.",
                "An assumption is broken.": "That would bias both answers alike, since they come "
                "from the same data.",
            },
        ),
    ]


def glossary() -> list[Question]:
    """Ask the reader to translate between notations."""
    return [
        Number(
            "In Donnelly and Guyer's letters, day 7 of the capsid bugs has m = 112, z = 110, "
            "r = 243 and y = 108. What is M̂₇, with no 1s added?",
            jolly_seber(datasets.jolly_1965(), "begon").value("M", 7),
            "Their r is our R, and their y is our r. So it is 112 + 110 × 243 / 108.",
            {"Their r is the number released, and goes above the line.": 112 + 110 * 108 / 243},
        ),
        Choice(
            "One paper reports φ = 0.6 for a species, and another S = 0.8. Can both be right?",
            "Yes, if a quarter of the survivors leave the study area.",
            "φ is apparent survival, S × F, and 0.8 × 0.75 = 0.6.",
            {
                "No: they are two letters for the same thing.": "φ also counts leaving as a loss.",
                "Yes, if a quarter of the animals are missed.": "Both already allow for misses.",
            },
        ),
        Choice(
            "An estimator gives nearly the same answer in every study, and that answer is too "
            "high. What is it?",
            "Precise, but biased.",
            "Precision is about spread, and bias is about the average.",
            {
                "Unbiased, but imprecise.": "That would be right on average, and widely spread.",
                "Not identifiable.": "That means that the data cannot give one answer at all.",
            },
        ),
    ]


QUIZZES = {
    "practice": practice,
    "when-the-book-disagrees": when_the_book_disagrees,
    "glossary": glossary,
}
