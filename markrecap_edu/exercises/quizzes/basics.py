"""Questions on two samples, the Method B table, Jolly-Seber and Fisher-Ford."""

from ... import datasets
from ...data import CaptureHistories
from ...estimators.closed.petersen import petersen
from ...estimators.open.fisher_ford import fisher_ford, interpolate
from ...estimators.open.jolly_seber import marked_alive, marked_alive_adjusted, size, size_adjusted
from ...working import listing
from ..questions import Choice, Number, Question


def start_here() -> list[Question]:
    """Ask about the idea itself, and about running a notebook."""
    return [
        Number(
            "A made-up pond has 30 marked frogs in it. A quarter of the frogs that you catch are "
            "marked. About how many frogs live there?",
            30 * 4,
            "The 30 marked frogs are about a quarter of all the frogs.",
            {"The 30 are a quarter of the population, so it is larger than 30.": 30 / 4},
        ),
        Choice(
            "In another pond with 30 marked frogs, hardly any frog that you catch is marked. What "
            "does that suggest?",
            "That pond has many more frogs.",
            "The same 30 marks are diluted among more animals.",
            {
                "That pond has fewer frogs.": "Among few frogs, 30 marks would turn up often.",
                "Nothing: only the size of the catch matters.": "A catch alone may be large "
                "because frogs are many or because they are easy to catch. The marks tell which.",
            },
        ),
        Choice(
            "A cell says: NameError: name 'mr' is not defined. What do you do?",
            "Run the code cells above it, then this one again.",
            "An earlier cell loads the kit, and must be run each time you open a lesson.",
            {
                "Install the kit again.": "The kit is there; this lesson has not yet loaded it.",
                "Delete the cell.": "Nothing is wrong with the cell. It needs an earlier one.",
            },
        ),
    ]


def two_samples() -> list[Question]:
    """Ask about the Petersen estimate."""
    counts = 45, 60, 9
    lincoln, chapman = (petersen(*counts, form).value("N") for form in ("lincoln", "chapman"))
    return [
        Number(
            "Made-up data: you mark 45 snails. Later you collect 60, and 9 of them are marked. "
            "What is Lincoln's estimate of N?",
            lincoln,
            "It is M n / m.",
            {"That is Chapman's form. Lincoln's adds no 1s.": chapman},
        ),
        Number(
            "For the same snails, M = 45, n = 60 and m = 9. What is Chapman's estimate?",
            chapman,
            "It is (M + 1) (n + 1) / (m + 1) − 1.",
            {"That is Lincoln's form. Add 1 to each count, and take 1 off at the end.": lincoln},
        ),
        Choice(
            "Rain washed the paint off some snails between your visits. What did that do to the "
            "estimate?",
            "It made it too high.",
            "Fewer recaptures are recognised, and m is below the line.",
            {
                "It made it too low.": "Lost marks lower m. Is m above or below the line?",
                "It only widened the interval.": "The estimate moves too, and the interval with it.",
            },
        ),
    ]


def method_b_table() -> list[Question]:
    """Ask for counts from histories that no widget has worked out."""
    voles = ["1101", "1010", "0111", "1001", "0100", "1110"]
    table = CaptureHistories.from_strings(voles).method_b()
    m, R, r, z = table.recaptured, table.released, table.seen_again, table.missed
    story = f"Six made-up voles have the histories {listing(voles)}."
    return [
        Number(
            f"{story} How many of those released on occasion 2 were seen again (r₂)?",
            r[1],
            "Count the histories with a 1 in second place, and another 1 after it.",
            {
                "That is m₂, which looks back. r looks forward.": m[1],
                "That is R₂. Count only those that were caught again later.": R[1],
            },
            count=True,
        ),
        Number(
            f"{story} How many were caught before and after occasion 3, but not on it (z₃)?",
            z[2],
            "Count the histories with a 0 in third place, and a 1 on each side of it.",
            {
                "That is m₃, or every 0 in third place. z needs a capture before and after.": m[2],
                "Leave out the voles that were caught on occasion 3.": z[2] + m[2],
            },
            count=True,
        ),
        Choice(
            "In some study, z is large compared with m on every occasion. What does that tell you?",
            "Animals are hard to catch.",
            "z counts marked animals that were certainly alive and were missed; m counts those "
            "that were caught.",
            {
                "Many animals die.": "Every animal in z was seen later, so it was alive.",
                "Many new animals arrive.": "z and m count only animals that were already marked.",
            },
        ),
    ]


def jolly_seber_quiz() -> list[Question]:
    """Ask for one occasion by hand, from counts that no widget has worked out."""
    n, m, z, R, r = 41, 6, 12, 39, 7
    M = marked_alive_adjusted(m, z, R, r)
    return [
        Number(
            f"On one occasion of a made-up study, m = {m}, z = {z}, R = {R} and r = {r}. What is "
            "M̂, in Seber's convention?",
            float(M),
            "It is m + z (R + 1) / (r + 1).",
            {
                "Seber's convention adds 1 to both R and r.": float(marked_alive(m, z, R, r)),
                "Those are the missed animals. Add the marked ones that were caught.": float(M - m),
            },
        ),
        Number(
            f"On another occasion, n = {n}, m = {m} and M̂ = 84. What is N̂?",
            float(size_adjusted(n, 84, m)),
            "It is (n + 1) M̂ / (m + 1).",
            {"Add 1 to both n and m.": float(size(n, 84, m))},
        ),
        Choice(
            "Half of the animals released on some occasion are seen again, and z is 10. About how "
            "many marked animals were alive then, but missed?",
            "About 20.",
            "Half of the missed ones should be seen again too, and 10 were.",
            {
                "Exactly 10.": "z counts only the missed animals that turned up later.",
                "About 5.": "The 10 were all seen later, so at least 10 were alive.",
            },
        ),
    ]


def fisher_ford_quiz() -> list[Question]:
    """Ask for pieces of the working."""
    table = datasets.dowdeswell()
    return [
        Number(
            "A made-up catch on day 7 has 2 marks from day 1, 4 from day 4 and 9 from day 6. How "
            "many days had they survived in all?",
            2 * 6 + 4 * 3 + 9 * 1,
            "Multiply each count by the age of its marks: 6, 3 and 1 days.",
            {
                "That counts the marks. Multiply each count by its age.": 2 + 4 + 9,
                "That uses the day of each mark. Its age is 7 less that day.": 2 + 4 * 4 + 9 * 6,
            },
            count=True,
        ),
        Number(
            "40 marks were released on day 1, and 40 more on day 2. If daily survival is 0.5, how "
            "many are at risk on day 3?",
            fisher_ford(table, 0.5).value("M", 3),
            "Half of day 1's marks reach day 2, are joined by 40 more, and half of those survive.",
            {"Day 1's marks must survive two days.": 0.5 * 80},
        ),
        Number(
            "In a made-up study, the observed TDS is 440. A trial survival of 0.6 expects 400, and "
            "one of 0.8 expects 560. What survival does a straight line between them give?",
            float(interpolate(0.6, 0.8, 400, 560, 440)),
            "You need 40 of the climb of 160, so go a quarter of the way from 0.6 to 0.8.",
            {
                "That is halfway, but 440 is much nearer to 400 than to 560.": 0.7,
                "That is a quarter of the way back from 0.8. Start from the lower trial.": 0.75,
                "That is the share of the way. Go that far from 0.6 towards 0.8.": 0.25,
            },
        ),
        Choice(
            "At a trial survival, the expected total of days survived is above the observed one. "
            "What next?",
            "Try a lower survival.",
            "The real marks were younger than the trial predicts, so they die sooner.",
            {
                "Try a higher survival.": "That keeps more old marks, and raises the total further.",
                "Conclude that the population is shrinking.": "The ages of marks tell of survival "
                "alone. Gains could make up for any losses.",
            },
        ),
    ]


QUIZZES = {
    "start-here": start_here,
    "two-samples": two_samples,
    "method-b-table": method_b_table,
    "jolly-seber": jolly_seber_quiz,
    "fisher-ford": fisher_ford_quiz,
}
