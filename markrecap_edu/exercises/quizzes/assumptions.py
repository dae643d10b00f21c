"""Questions on the assumptions, planning, field files and tests."""

from collections.abc import Callable

from ... import datasets
from ...checks import c_hat
from ...data import CaptureHistories
from ...estimators.closed.petersen import petersen
from ...estimators.open.jolly_seber import jolly_seber
from ...simulation import plan, plan_two_samples
from ..questions import Choice, Number, Question


def breaking_assumptions() -> list[Question]:
    """Ask for the size, direction and meaning of a bias."""
    kept, lost = (petersen(100, 100, m, "lincoln").value("N") for m in (20, 16))
    return [
        Number(
            "Made-up data: you mark 100 crabs, and later catch 100. Of those, 20 had been marked, "
            "but 4 have shed the mark, unknown to you. What Lincoln estimate do you get?",
            lost,
            f"You count 16 recaptures. With all 20 you would have got {kept:.0f}.",
            {"You cannot recognise the 4 that shed their marks.": kept},
        ),
        Choice(
            "Once caught, a lizard is only half as likely to be caught, for the rest of its life. "
            "Which Jolly-Seber estimate can you still trust?",
            "Survival.",
            "It uses marked lizards only, and they are all equally shy.",
            {
                "Population size.": "Too few marked lizards are in the catch, so N̂ is too high.",
                "Neither.": "In the lab, set the trap response to 0.4, and open the survival tab.",
            },
        ),
        Choice(
            "A study of mice in baited traps reports a very narrow interval for N. What does that "
            "tell you?",
            "A repeat of the study would give a similar estimate.",
            "The interval measures chance alone. Every repeat could be too low in the same way.",
            {
                "The estimate is close to the true N.": "Only if there is no bias, and bait may "
                "make mice trap-happy.",
                "The assumptions held.": "The interval takes them for granted.",
            },
        ),
    ]


def how_much_effort() -> list[Question]:
    """Ask for a CV and two plans."""
    bass = jolly_seber(datasets.par_pond())
    size, error = bass.value("N", 3), bass.se("N", 3)
    needed = plan(300, 0.8, occasions=5, target=0.15).needed[5]
    return [
        Number(
            f"At Par Pond, N̂ on occasion 3 is {size:.0f}, with standard error {error:.0f}. What is "
            "its CV, as a decimal?",
            error / size,
            "Divide the standard error by the estimate.",
            {"That is upside down.": size / error},
        ),
        Number(
            "You expect 300 animals with survival 0.8, and can make 5 visits. What capture "
            "probability gives N̂ a CV of 15%? Use the planner or mr.plan.",
            needed,
            "mr.plan(300, 0.8, occasions=5, target=0.15) gives it.",
            {"That is the catch. Divide it by N.": 300 * needed},
        ),
        Number(
            "You want a Petersen estimate within 25% of about 400 animals. With two equal samples, "
            "how many must you mark?",
            float(plan_two_samples(400, 0.25).to_frame().marked[0]),
            "mr.plan_two_samples(400, 0.25) gives it.",
            count=True,
        ),
        Choice(
            "You want to detect a 20% fall in a population, and your plan gives each N̂ a CV of "
            "40%. What should you do?",
            "Find a way to catch a larger share, or ask another question.",
            "Chance alone would often move the estimate by more than the fall that you seek.",
            {
                "Go ahead, since the estimate is unbiased.": "It is right on average, but you "
                "will have only one study.",
                "Add one more occasion.": "That narrows each estimate only a little.",
            },
        ),
    ]


def canada_geese() -> list[Question]:
    """Ask what each of the three kinds of goose data can show."""
    geese = datasets.canada_geese()
    result = jolly_seber(geese)
    now, later = result.value("M", 2), result.value("M", 3)
    seen, released = geese.recaptured[1], geese.released[1]
    return [
        Number(
            f"For the real neck-banded geese, M̂₂ = {now:.0f}, m₂ = {seen}, R₂ = {released} and "
            f"M̂₃ = {later:.0f}. What is survival from winter 2 to winter 3?",
            result.value("phi", 2),
            result.steps.select("phi", occasion=2)[0].equations[0].working,
            {"The m₂ geese are in both M̂₂ and R₂. Take them off once.": later / (now + released)},
        ),
        Choice(
            "What would the neck-band study have needed in order to estimate N?",
            "Counts of the unbanded geese in the flocks that were watched.",
            "Those would give the marked share of a sample, which turns M into N.",
            {
                "More neck bands.": "That raises this N̂ without adding a goose.",
                "More winters.": "Each new winter would lack the same count.",
            },
        ),
        Choice(
            "You want to quote the survival of female geese at Old Hickory Lake. Which source do "
            "you use?",
            "The published summary in bird_studies.",
            "It is the only one of the three that was measured on that flock.",
            {
                "The estimates from simulated_geese.": "Those birds never existed.",
                "The estimates from canada_geese.": "Those are real, but they are other geese.",
            },
        ),
    ]


def your_own_data() -> list[Question]:
    """Ask about logs, pooling and slips."""
    nights = CaptureHistories.from_strings(["1110", "1001", "0100", "0011"]).method_b()
    visits = CaptureHistories.from_strings(["11", "11", "10", "01"]).method_b()
    log = "A made-up log has A and B on 1 May; A and C on 2 May; A and D on 1 June; B and D on 2 June."
    return [
        Number(
            f"{log} With each date as an occasion, how many recaptures are there?",
            nights.recaptured.sum(),
            "Every capture after an animal's first is a recapture.",
            {"That counts first captures too.": nights.caught.sum()},
            count=True,
        ),
        Number(
            f"{log} How many recaptures are left if you pool it by month?",
            visits.recaptured.sum(),
            "Only A and B were caught in both months.",
            {"An animal counts only once in each month.": nights.recaptured.sum()},
            count=True,
        ),
        Choice(
            "You used 60 tags, but the kit finds 63 animals in your log. What do you do?",
            "Look for mistyped tag numbers.",
            "Each one invents an animal, and may hide a recapture.",
            {
                "Nothing: N̂ is always above the number marked.": "The 63 is no estimate. It "
                "counts the different tags in your file.",
                "Delete the last three rows.": "They may be good records, and the slips would stay.",
            },
        ),
    ]


def testing_assumptions() -> list[Question]:
    """Ask for ĉ, its use, and the meaning of a pass."""
    shearwaters = datasets.bird_studies().iloc[0]
    statistic, df = float(shearwaters.chi_squared), float(shearwaters.df)
    geese = datasets.canada_geese()
    inflation, error = c_hat(geese), jolly_seber(geese).se("phi", 1)
    return [
        Number(
            f"For the shearwaters, Nichols and colleagues found χ² = {statistic} on {df:.0f} "
            "degrees of freedom. What is ĉ?",
            statistic / df,
            "It is χ² ÷ df, and far above 1.",
            {"That is its square root, which is for standard errors.": (statistic / df) ** 0.5},
        ),
        Number(
            f"The geese's survival after winter 1 has a standard error of {error:.5f}, and ĉ is "
            f"{inflation:.2f}. What is the widened standard error, to four decimal places?",
            error * inflation**0.5,
            "Multiply by the square root of ĉ.",
            {"Take the square root of ĉ first.": error * inflation},
        ),
        Choice(
            "A large study with baited traps passes all four tests. Is its N̂ free of bias from the "
            "bait?",
            "The tests cannot say.",
            "A lifelong response is the same in all marked animals, so comparing them shows nothing.",
            {
                "Yes: 2.CT tests for trap response.": "It sees only a response that fades.",
                "Yes, because the study is large.": "More data cannot show a difference between "
                "groups that are alike.",
            },
        ),
        Choice(
            "Only test 3.SR fails: newly marked birds are seen again too seldom. What could cause "
            "that?",
            "Either passing migrants or deaths from marking.",
            "Both remove birds just after their first capture. You need other evidence to choose.",
            {
                "Only passing migrants.": "A bird that dies of its mark is never seen again either.",
                "A hard winter for all the birds.": "That lowers the returns of both groups alike.",
            },
        ),
    ]


QUIZZES: dict[str, Callable[[], list[Question]]] = {
    "breaking-assumptions": breaking_assumptions,
    "how-much-effort": how_much_effort,
    "canada-geese": canada_geese,
    "your-own-data": your_own_data,
    "testing-assumptions": testing_assumptions,
}
