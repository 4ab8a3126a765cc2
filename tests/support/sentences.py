"""Sentences and terms as text, with local names."""

import re

from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.term_text import render


def text(words):
    return "".join(each if isinstance(each, str) else shown(each) for each in words)


def shown(term):
    return re.sub(r"<[^>]*#([^>]*)>", r"\1", render(term, Format.MANCHESTER))
