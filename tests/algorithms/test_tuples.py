import pickle
import typing

import pytest

from owl_lsp.algorithms.tuples import NamedTuple


class Place(NamedTuple):
    line: int
    column: int = 0
    note: str = ""

    @property
    def is_first(self):
        return self.line == 0


class Standard(typing.NamedTuple):
    line: int
    column: int = 0
    note: str = ""


@pytest.mark.parametrize(
    "use",
    [
        lambda kind: kind(1),
        lambda kind: kind(note="x", line=2).note,
        lambda kind: kind(1, 2)._replace(line=3, note="y"),
        lambda kind: kind._make([1, 2, "z"])._asdict(),
        lambda kind: hash(kind(1, 2)),
        lambda kind: (kind._fields, kind.__match_args__),
        lambda kind: repr(kind(1)).removeprefix(kind.__name__),
        lambda kind: type(pickle.loads(pickle.dumps(kind(1, 2)))) is kind,
        lambda kind: hasattr(kind(1), "__dict__"),
    ],
)
def test_it_behaves_as_the_standard_one(use):
    assert use(Place) == use(Standard)


def test_it_keeps_its_methods_and_refuses_what_does_not_fit():
    assert Place(0).is_first
    with pytest.raises(TypeError, match="line"):
        Place()
    with pytest.raises(ValueError, match="row"):
        Place(1)._replace(row=2)
    with pytest.raises(AttributeError):
        Place(1).line = 2
