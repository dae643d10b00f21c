"""Whatever study is described, the screen lists the methods that the library recommends."""

from collections import Counter
from dataclasses import asdict

import pytest

import markrecap_edu as mr
from markrecap_edu.course.outline import LESSONS
from markrecap_edu.report.advice import caution, recommend
from tests.widgets.wandering import wander


@pytest.mark.parametrize(
    "seed", [1, *(pytest.param(x, marks=pytest.mark.slow) for x in range(2, 9))]
)
def test_the_list_agrees_with_the_advice(seed):
    screens = Counter()
    for design, screen in wander(mr.widgets.which_method(), seed, 60):
        methods = recommend(**asdict(design))
        listed = [x.words for x in screen.elements if x.tag == "li"]
        assert len(listed) == len(methods)
        for words, method in zip(listed, methods, strict=True):
            assert words.startswith(f"{method.name}. {method.description}")
            assert f"lesson {LESSONS[method.lesson].number} " in words
        assert ("No method here suits" in screen.words) == (not methods)
        assert not methods or caution(**asdict(design)) in screen.words
        screens[bool(methods)] += 1
    assert screens[True] and screens[False]
