"""Terms as short text with local names, the same whatever order they were first made in."""

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import AnonymousIndividual, Literal
from owl_lsp.model.vocabulary import local_name


def outline(term):
    if isinstance(term, Literal):
        return f"'{term.lexical}'{term.language or local_name(term.datatype)}"
    if isinstance(term, AnonymousIndividual):
        return f"_:{term.label}"
    if isinstance(term, str | int) or hasattr(term, "iri"):
        return local_name(str(getattr(term, "iri", term)))
    words = []
    for position, field in enumerate(term.fields):
        if isinstance(field, tuple):
            parts = [outline(part) for part in field]
            words += sorted(parts) if position == term._unordered else parts
        elif field is not None:
            words.append(outline(field))
    return f"{type(term).__name__}({' '.join(words)})"


def outlines(source):
    """Every axiom but the declarations."""
    return sorted(outline(axiom) for axiom in source.axioms if not isinstance(axiom, Declaration))
