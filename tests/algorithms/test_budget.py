import pytest

from owl_lsp.algorithms.budget import Budget, OutOfTimeError


def test_expiring_ends_the_steps_of_a_budget_but_not_the_whole():
    whole = Budget()
    step = whole.within(1000)
    inner = step.within(5000)
    assert 0 < inner.remaining <= 1000
    step.expire()
    whole.check()
    assert inner.remaining == 0
    with pytest.raises(OutOfTimeError):
        inner.check()
