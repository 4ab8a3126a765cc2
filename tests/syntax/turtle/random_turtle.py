"""Seeded random ontologies in Turtle, laid out in the ways that tools and people write it."""

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import STANDARD_PREFIXES, XSD_STRING
from owl_lsp.syntax.rdf.descriptions import Describer, Description, RdfList
from owl_lsp.syntax.rdf.graph import TYPE, Blank, Graph
from owl_lsp.syntax.turtle.editing.writer import spelled
from tests.syntax.random_axioms import ENTITIES, PREFIXES, RandomAxioms

URI = "file:///random.ttl"
_PREFIXES = {**STANDARD_PREFIXES, **PREFIXES}


class RandomTurtle:
    """`stated` has the axioms of `text`, and each of its comments has a number of its own."""

    def __init__(self, random, count):
        self.random = random
        self.axioms = RandomAxioms(random, URI)
        self.stated = [(Declaration(each), ()) for some in ENTITIES.values() for each in some]
        self.stated += [(self.axioms.any(), self.axioms.annotations()) for _ in range(count)]
        self._comments = 0
        self._breaks = random.choice((0, 0.3, 0.8))
        describer = Describer(Graph())
        self._pending = [node for each in self.stated for node in describer.axiom(*each)]
        random.shuffle(self._pending)
        statements = [f"@prefix {name}: <{iri}> ." for name, iri in _PREFIXES.items()]
        while self._pending:
            statements.append(self._statement())
        gaps = ("\n", "\n\n", "\n\n", " ", "\n  ")
        self.text = "".join(each + random.choice(gaps) for each in statements)

    def _gap(self, is_needed=True):
        if self.random.random() >= self._breaks:
            return " " if is_needed or self.random.random() < 0.6 else ""
        self._comments += 1
        comment = f" # remark {self._comments};" if self.random.random() < 0.3 else ""
        return f"{comment}\n{self.random.choice(('', '  ', '    '))}"

    def _statement(self):
        subject, properties = self._pending.pop()
        if subject is None and self.random.random() < 0.6:
            return f"[{self._properties(properties)}]{self._gap(False)}."
        for other in list(self._pending):
            if subject is not None and other.subject == subject and self.random.random() < 0.8:
                self._pending.remove(other)
                properties += other.properties
        head = "[]" if subject is None else self._value(subject)
        return f"{head} {self._properties(properties)}."

    def _properties(self, properties):
        text, last = "", None
        for predicate, value in sorted(properties, key=lambda each: each[0] != TYPE):
            if predicate == last and self.random.random() < 0.7:
                text += ","
            else:
                name = "a" if predicate == TYPE else self._value(predicate)
                text += ";" * bool(last) + self._gap(False) + name + " "
            text += self._gap(False) + self._value(value) + self._gap(False)
            last = predicate
        return text + self.random.choice(("", "", "; ", ";\n"))

    def _value(self, value):
        if isinstance(value, Description):
            if self.random.random() < 0.9:
                return f"[{self._properties(value.properties)}]"
            self._comments += 1
            node = Blank(f"n{self._comments}")
            self._pending.append(value._replace(subject=node))
            return self._value(node)
        if isinstance(value, RdfList):
            return "(" + "".join(self._value(each) + self._gap() for each in value.items) + ")"
        if isinstance(value, Literal):
            string = '"""' + value.lexical.replace("\\", "\\\\").replace('"', '\\"') + '"""'
            if value.language or value.datatype == XSD_STRING:
                return string + "@" * bool(value.language) + value.language
            return f"{string}^^{self._value(value.datatype)}"
        return f"_:{value.label}" if isinstance(value, Blank) else spelled(value, _PREFIXES)
