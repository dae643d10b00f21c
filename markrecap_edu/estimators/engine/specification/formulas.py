"""How a parameter may vary: a keyword such as "time", or a formula such as "~ sex + flood"."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ....data import DataError
from .expressions import FormulaError, names_in, names_made_factors
from .fixed import Fix, Fixed, read_fixed
from .formula_terms import parse_terms

KEYWORDS = {"constant": (), "time": ("time",)}


@dataclass(frozen=True)
class Rule:
    """How a parameter may vary: the `option` that said so, what it `said`, and the `names` it uses.

    After a keyword, the parameter has a value of its own for each combination of the names. The
    cells that its `fixes` match are not estimated.
    """

    option: str
    said: str
    names: tuple[str, ...]
    fixes: tuple[Fix, ...] = ()

    @property
    def needs(self) -> tuple[str, ...]:
        """Its names, and those by which its fixed cells are chosen, apart from the occasion."""
        selectors = (key for fix in self.fixes for key, _ in fix.where if key != "time")
        return tuple(dict.fromkeys((*self.names, *selectors)))

    @property
    def is_formula(self) -> bool:
        """Whether the user wrote a formula, and not a keyword."""
        return self.said not in KEYWORDS

    @property
    def is_intercept_only(self) -> bool:
        """Whether it is the formula "~ 1", which needs no design matrix to be fitted."""
        return self.said.replace(" ", "") == "~1"

    @property
    def formula(self) -> str:
        """The rule as a formula."""
        return self.said if self.is_formula else f"~ {' * '.join(self.names) or '1'}"

    @property
    def names_made_factors(self) -> set[str]:
        """The names that the formula turns into factors, with C()."""
        trees = parse_terms(self.said).factors.values() if self.is_formula else ()
        return {name for tree in trees for name in names_made_factors(tree)}

    def also(self, name: str, asked_by: str) -> "Rule":
        """Let the parameter differ by one more name, as another option asks."""
        if self.is_formula:
            raise ValueError(
                f"{asked_by} does not go with a formula. Write {name} in {self.option}={self.said!r}."
            )
        return replace(self, names=(name, *self.names))

    def refusal(self, problem: str) -> DataError:
        """Make an error that quotes the rule."""
        return DataError(f"{self.option}={self.said[:200]!r} {problem}")

    @contextmanager
    def quoted_in_errors(self) -> Iterator[None]:
        """Turn a `FormulaError` into an error that quotes the rule."""
        try:
            yield
        except FormulaError as error:
            raise self.refusal(str(error)) from None


def read_rule(option: str, said: object) -> Rule:
    """Check a keyword or a formula, and find the names in it."""
    if isinstance(said, str) and said in KEYWORDS:
        return Rule(option, said, KEYWORDS[said])
    if not isinstance(said, str) or not said.strip().startswith("~"):
        raise ValueError(
            f"{option}={said!r} is not a choice. Use 'time', 'constant', or a formula that starts "
            "with ~, such as '~ group + time'."
        )
    rule = Rule(option, said.strip(), ())
    with rule.quoted_in_errors():
        trees = parse_terms(rule.said).factors.values()
    names = dict.fromkeys(name for tree in trees for name in names_in(tree))
    return Rule(option, rule.said, tuple(names))


def with_fixed(
    rules: Mapping[str, Rule], fixed: Fixed | None, labels: Sequence[str], apart: Sequence[str] = ()
) -> dict[str, Rule]:
    """Give each parameter's rule its share of the argument `fixed=`. See `read_fixed`."""
    fixes = read_fixed(fixed, list(rules), labels, apart)
    return {name: replace(rule, fixes=fixes[name]) for name, rule in rules.items()}


def spelled(*rules: Rule) -> str:
    """Write some rules as a model's name does."""
    return ", ".join(f"{rule.option} {rule.said}" for rule in rules)
