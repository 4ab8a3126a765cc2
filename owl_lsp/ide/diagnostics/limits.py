"""The findings about what lies outside OWL 2 DL, or is not reasoned with."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import Finding, subject_of
from owl_lsp.ide.diagnostics.report import LeftOut
from owl_lsp.ide.diagnostics.text_diagnostics import LEAVING_OUT
from owl_lsp.model.axioms import Axiom, DLSafeRule
from owl_lsp.model.terms import Term


class Coverage(NamedTuple):
    """What a check does not speak of."""

    is_partly_read: bool = False
    left_out: tuple[LeftOut, ...] = ()


def limit_findings(context: Context) -> Iterator[Finding]:
    for axiom, (reason, entity, cause) in context.reasoner.ignored_axioms.items():
        noun = "rule" if isinstance(axiom, DLSafeRule) else "axiom"
        yield Finding(
            _code(axiom),
            subject_of(axiom),
            (f"This {noun} is left out of reasoning: ", *_filled(reason, [entity])),
            (axiom,),
            notes=((cause, ("It cannot stand with ", cause)),) if cause else (),
        )
    for code, stated, template, entities, *_ in context.profile.warnings():
        subject = " ".join(map(subject_of, entities)) or subject_of(stated)
        yield Finding(code, subject, _filled(template, entities), (stated,))


def coverage(context: Context) -> Coverage:
    """Switching a warning off or accepting it does not get anything checked, so it still counts."""
    problems = dict.fromkeys(context.project.problems)
    codes = [each.code for each in problems if each.code in (*LEAVING_OUT, "configuration")]
    is_partly_read = any(code in LEAVING_OUT for code in codes)
    codes += map(_code, context.reasoner.ignored_axioms)
    codes += [each.code for each in context.profile.warnings() if each.leaves_out]
    return Coverage(
        is_partly_read, tuple(LeftOut(*each) for each in sorted(Counter(codes).items()))
    )


def _code(ignored: Axiom) -> str:
    return "unsupported-axiom" if isinstance(ignored, DLSafeRule) else "not-owl2-dl"


def _filled(template: str, entities: Sequence[Term]) -> Sentence:
    from string import Formatter

    words: list[str | Term] = []
    for text, field, _, _ in Formatter().parse(template):
        words += [text] if field is None else [text, entities[int(field)]]
    return tuple(words)
