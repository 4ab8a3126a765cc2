"""Snippets of functional syntax in which `[A ?x, age ?x $n, lessThan $n 18 -> B ?x]` is a rule.

`$` starts a data variable, and a lower-case name with data arguments alone is a built-in.
"""

import re

from owl_lsp.model.vocabulary import SWRLB
from tests.support.ontology import axioms

_EQUALITIES = {"same": "SameIndividualAtom(", "different": "DifferentIndividualsAtom("}


def with_rules(text):
    return axioms(re.sub(r"\[([^\]]*)->([^\]]*)\]", _rule, text))


def _rule(match):
    body, head = (" ".join(map(_atom, re.findall(r"\w[^,]*", side))) for side in match.groups())
    return f"DLSafeRule(Body({body}) Head({head}))"


def _atom(text):
    name, *arguments = text.split()
    is_data = [each[0] == "$" or each.isdigit() for each in arguments]
    if name in _EQUALITIES:
        start = _EQUALITIES[name]
    elif is_data[0]:
        start = f"BuiltInAtom(<{SWRLB}{name}>"
    elif len(arguments) == 1:
        start = f"ClassAtom(:{name}"
    else:
        start = f"{'Data' if is_data[1] else 'Object'}PropertyAtom(:{name}"
    return f"{start} {' '.join(map(_argument, arguments))})"


def _argument(word):
    if word.isdigit():
        return f'"{word}"^^xsd:integer'
    return f"Variable(:{word[1:]})" if word[0] in "?$" else f":{word}"
