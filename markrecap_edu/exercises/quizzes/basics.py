"""Questions on two samples, the Method B table, Jolly-Seber and Fisher-Ford."""

from ... import datasets
from ...estimators.closed.petersen import petersen
from ...estimators.open.fisher_ford import fisher_ford, interpolate
from ...estimators.open.jolly_seber import jolly_seber
from ...estimators.open.mark_ages import days_survived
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
    """Ask for counts from the newts' table."""
    table = datasets.garden_newts().method_b()
    m, r, z = table.recaptured[3], table.seen_again[3], table.missed[3]
    return [
        Number(
            "For the made-up newts, how many of those released on night 4 were seen again (r₄)?",
            r,
            "Add along row 4.",
            {"That is column 4, which gives m. For r, add along the row.": m},
            count=True,
        ),
        Number(
            "How many of the made-up newts were caught before and after night 4, but not on it (z₄)?",
            z,
            "Add the block above row 4 and to the right of column 4.",
            {"Column 4 holds newts that were caught on night 4. Leave it out.": z + m},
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
    """Ask for one occasion of Par Pond by hand."""
    bass = datasets.par_pond()
    result, plain = jolly_seber(bass), jolly_seber(bass, "jolly")
    return [
        Number(
            "On occasion 2 at Par Pond, m = 3, z = 25, R = 405 and r = 17. What is M̂₂, in Seber's "
            "convention?",
            result.value("M", 2),
            result.steps.select("M", occasion=2)[0].equations[0].working,
            {"Seber's convention adds 1 to both R and r.": plain.value("M", 2)},
        ),
        Number(
            f"On occasion 2, n = 417, m = 3 and M̂₂ = {result.value('M', 2):.1f}. What is N̂₂?",
            result.value("N", 2),
            result.steps.select("N", occasion=2)[0].equations[0].working,
            {"Add 1 to both n and m.": result.value("M", 2) * 417 / 3},
        ),
        Choice(
            "Survival after occasion 4 is estimated at just over 1. What should you report?",
            "The estimate as it is, with its interval.",
            "It is a ratio of two uncertain estimates, so it can pass 1 by chance. The interval "
            "shows how little it says.",
            {
                "Survival of exactly 1.": "Cutting off only the high estimates biases an average.",
                "That new fish must have arrived.": "Survival follows marked fish only, and "
                "newcomers have no marks.",
            },
        ),
    ]


def fisher_ford_quiz() -> list[Question]:
    """Ask for pieces of the butterflies' table."""
    table = datasets.dowdeswell()
    return [
        Number(
            "On day 5 there were 3 marks from day 1, 8 from day 2 and 5 from day 4. How many days "
            "had they survived in all?",
            days_survived(table)[4],
            "Multiply each count by the age of its marks: 4, 3 and 1 days.",
            {"That counts the marks. Multiply each count by its age.": table.marks_seen[4]},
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
