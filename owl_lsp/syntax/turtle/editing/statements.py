"""Carries out changes of triples in a Turtle text, one statement at a time."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from owl_lsp.syntax.rdf.changes import StatementEdit
from owl_lsp.syntax.rdf.descriptions import Description, Value
from owl_lsp.syntax.rdf.graph import Blank, Node
from owl_lsp.syntax.text.lexicon import LINE_END, indentation, line_start, starts_line
from owl_lsp.syntax.turtle.blocks import Block, ParsedTurtle
from owl_lsp.syntax.turtle.editing.punctuation import delete_entries
from owl_lsp.syntax.turtle.editing.rewriting import Rewriter
from owl_lsp.syntax.turtle.editing.splices import Splice, Splices
from owl_lsp.syntax.turtle.editing.writer import Writer, before_on_line, blanked
from owl_lsp.syntax.turtle.places import places_of
from owl_lsp.syntax.turtle.tokens import COMMENT, TOKEN, start_of, text_of
from owl_lsp.syntax.turtle.tree import Item, PredicateList, Verb

REST_OF_LINE = re.compile(r"[ \t]*+(?:#[^\r\n]*+)?+(?=[\r\n]|\Z)")
_EMPTY_LINE = re.compile(r"[ \t]*+(?:\r\n?|\n)[ \t]*+(?:\r\n?|\n)")
_COMMENT_AFTER = re.compile(r"[ \t,;.]*+#")


def splices_for(parsed: ParsedTurtle, edits: Sequence[StatementEdit]) -> list[Splice]:
    """The owner of a splice counts the places of the edits' main triples, in their order."""
    editor = _FileEditor(parsed)
    owners = []
    count = 0
    for edit in edits:
        owners.append(count)
        count += editor.mark(edit, count)
    for edit, owner in zip(edits, owners, strict=True):
        editor.place_additions(edit, owner)
    return editor.finished()


def statement_after(parsed: ParsedTurtle, block: Block, statement: str, line_end: str) -> Splice:
    """On a line of its own, and after an empty one unless the block's statement is one line."""
    text, start = parsed.text, parsed.start(block)
    end = start + block.length
    first = start + parsed.tree_of(block).start if block.triples else end
    rest = REST_OF_LINE.match(text, end)
    is_apart = not block.triples or LINE_END.search(text, first, end) or line_end in statement
    lead = line_end * (2 if is_apart else 1) + indentation(text, first)
    offset = rest.end() if rest else end
    return Splice(offset, offset, lead + statement + " " * (not rest), 0)


class _FileEditor:
    def __init__(self, parsed: ParsedTurtle) -> None:
        self._parsed = parsed
        self._out = Splices(parsed.text)
        self._statements: dict[Block, _StatementEditor] = {}

    def mark(self, edit: StatementEdit, owner: int) -> int:
        """Returns how many places state the main triple. They get the owners from `owner` on."""
        main = edit.statement.main
        for triple in (*edit.removed, *edit.replaced):
            for number, (_, block, item) in enumerate(places_of(self._parsed, triple)):
                editor, own = self._editor(block), owner + (number if triple == main else 0)
                if triple in edit.replaced:
                    editor.replaced[item] = *edit.replaced[triple], own
                elif item.verb:
                    editor.removed[item] = own
        return len(places_of(self._parsed, main))

    def place_additions(self, edit: StatementEdit, owner: int) -> None:
        _, block, item = places_of(self._parsed, edit.statement.main)[0]
        for description in edit.added:
            homes = self._statements_about(description.subject, block)
            if not any(self._editor(home).add(description, item, owner) for home in homes):
                self._editor(block).following.append((description, owner))

    def finished(self) -> list[Splice]:
        for editor in self._statements.values():
            editor.write()
        return self._out.finished()

    def _statements_about(self, subject: Node | None, preferred: Block) -> list[Block]:
        parsed = self._parsed
        triples = parsed.graph.about(subject) if subject else ()
        blocks = {parsed.graph.locations[triple] for triple in triples}
        ordered = [preferred, *sorted(blocks - {preferred}, key=parsed.start)]
        return [b for b in ordered if not b.is_broken and parsed.tree_of(b).subject.node == subject]

    def _editor(self, block: Block) -> _StatementEditor:
        if block not in self._statements:
            self._statements[block] = _StatementEditor(self._parsed, block, self._out)
        return self._statements[block]


class _StatementEditor:
    def __init__(self, parsed: ParsedTurtle, block: Block, out: Splices) -> None:
        self.removed: dict[Item, int] = {}
        self.replaced: dict[Item, tuple[str, Value, int]] = {}
        self.following: list[tuple[Description | str, int]] = []
        """New statements, and the text of brackets that become statements."""
        self._added: list[tuple[PredicateList, Verb | None, str, Value, int]] = []
        self._parsed = parsed
        self._block = block
        self._out = out
        self._offset = parsed.start(block)
        self._tree = parsed.tree_of(block)
        self._writer = Writer(parsed, block)

    def add(self, description: Description, near: Item, owner: int) -> bool:
        """Puts properties of this statement's subject into it, if it stays."""
        top = self._tree.top
        if all(item in self.removed for item in top.objects()):
            rewriter = Rewriter(self._out, self._offset, self._writer, owner)
            is_expression = isinstance(description.subject, Blank)
            if not (is_expression and rewriter.properties(top.verbs, description)):
                return False
            # All that is left of the old expression has been dealt with.
            self.removed.clear()
            return True
        anchor = near.verb if near.verb in top.verbs else None
        self._added += [(top, anchor, *each, owner) for each in description.properties]
        return True

    def write(self) -> None:
        tree, out, offset = self._tree, self._out, self._offset
        if self._is_emptied(tree.top) and not self._survives(tree.subject):
            self._delete_statement()
            return
        self._visit(tree.subject, out)
        self._edit_list(tree.top, out)
        for owner, text in self._following(indentation(out.text, offset + tree.start)):
            splice = statement_after(self._parsed, self._block, text, self._writer.line_end)
            out.insert(splice.start, splice.text, owner)

    def _delete_statement(self) -> None:
        tree, out, text = self._tree, self._out, self._out.text
        start, end = self._offset + tree.start, self._offset + tree.end
        for item in (tree.subject, *tree.top.objects()):
            self._hoist_below(item)
        margin, line_end = indentation(text, start), self._writer.line_end
        if following := list(self._following(margin)):
            joint = line_end * (2 if any(line_end in each for _, each in following) else 1) + margin
            out.replace(
                start,
                end,
                joint.join(each for _, each in following)
                + " " * (not text[end : end + 1].isspace()),
                following[0][0],
            )
            return
        owner = min(self.removed.values())
        out.delete(start, end, owner)
        # Of the empty lines around a statement of several lines, one is no longer needed.
        empty = _EMPTY_LINE.match(text, end)
        before = text[self._offset : line_start(text, start)]
        is_set_apart = (
            starts_line(text, start) and len(LINE_END.findall(before[len(before.rstrip()) :])) > 1
        )
        if empty and is_set_apart and LINE_END.search(text, start, end):
            out.drop_lines(end, empty.end(), owner)

    def _following(self, margin: str) -> Iterator[tuple[int, str]]:
        for each, owner in self.following:
            yield (
                owner,
                f"{each} ." if isinstance(each, str) else self._writer.statement(each, margin),
            )

    def _is_emptied(self, entries: PredicateList) -> bool:
        return all(item in self.removed for item in entries.objects())

    def _survives(self, item: Item) -> bool:
        """Whether the item is brackets in which a triple stays."""
        return item.inner is not None and not self._is_emptied(item.inner)

    def _visit(self, item: Item, out: Splices) -> None:
        pending = [item]
        while pending:
            item = pending.pop()
            if item.inner and any(map(self._is_marked, item.inner.objects())):
                self._edit_list(item.inner, out)
            else:
                pending += item.below()

    def _is_marked(self, item: Item) -> bool:
        return item in self.removed or item in self.replaced

    def _hoist_below(self, item: Item) -> None:
        """What is said of an anonymous individual outlives the triple that led to it."""
        pending = [item]
        while pending:
            item = pending.pop()
            if self._survives(item):
                inside = Splices(self._out.text)
                self._visit(item, inside)
                text = inside.applied(self._offset + item.start, self._offset + item.end)
                owners = [*self.removed.values(), *(each[2] for each in self.replaced.values())]
                self.following.append((_without_comments(text), min(owners)))
            else:
                pending += reversed(item.below())

    def _edit_list(self, entries: PredicateList, out: Splices) -> None:
        added = [each[1:] for each in self._added if each[0] is entries]
        gone: dict[Item, int] = {}
        for verb in entries.verbs:
            for item in verb.objects:
                if item in self.removed:
                    gone[item] = self.removed[item]
                elif item in self.replaced:
                    predicate, value, owner = self.replaced[item]
                    if predicate == verb.predicate or len(verb.objects) == 1:
                        rewriter = Rewriter(out, self._offset, self._writer, owner)
                        rewriter.verb(verb, item, predicate, value)
                    else:
                        gone[item] = owner
                        added.append((verb, predicate, value, owner))
                else:
                    self._visit(item, out)
                    continue
                self._hoist_below(item)
        kept = [verb for verb in entries.verbs if not all(item in gone for item in verb.objects)]
        if added and not kept:
            # The first predicate gives its place to the new ones.
            verb, owner = entries.verbs[0], added[0][3]
            start = self._offset + verb.start
            lead = before_on_line(out.text, start)
            verbs = [self._writer.verb(*each[1:3], lead) for each in added]
            out.replace(start, self._offset + verb.end, self._joint(verb).join(verbs), owner)
            delete_entries(
                out, self._offset, entries.verbs, dict.fromkeys(entries.verbs[1:], owner)
            )
            return
        emptied = {verb: gone[verb.objects[0]] for verb in entries.verbs if verb not in kept}
        delete_entries(out, self._offset, entries.verbs, emptied)
        for verb in kept:
            delete_entries(out, self._offset, verb.objects, gone)
        ends = {verb: [item for item in verb.objects if item not in gone][-1] for verb in kept}
        insertions = [self._insertion(ends, *each) for each in added]
        # Objects come before the predicates that are inserted at the same place.
        for splice in sorted(insertions, key=lambda each: not each.text.startswith(" ,")):
            out.insert(splice.start, splice.text, splice.owner)

    def _insertion(
        self, ends: dict[Verb, Item], anchor: Verb | None, predicate: str, value: Value, owner: int
    ) -> Splice:
        """`ends` has the last remaining object of each remaining predicate."""
        text, offset, writer = self._out.text, self._offset, self._writer
        same = next((v for v in reversed(ends) if v.predicate == predicate), None)
        is_renamed = same is not None and ends[same] in self.replaced and len(same.objects) == 1
        if same and not is_renamed and (len(same.objects) > 1 or writer.joins_objects):
            start, end = offset + ends[same].start, offset + ends[same].end
            if not _COMMENT_AFTER.match(text, end):
                lead = blanked(before_on_line(text, start))
                is_on_lines = starts_line(text, start) or (
                    len(same.objects) == 1 and writer.layout.line_end
                )
                joint = f" ,{writer.line_end}{lead}" if is_on_lines else " , "
                return Splice(end, end, joint + writer.value(value, lead), owner)
        anchor = same or anchor
        last = list(ends)[-1]
        later = (verb for verb in ends if anchor and verb.start > anchor.start)
        before = next(later, last if _COMMENT_AFTER.match(text, offset + ends[last].end) else None)
        joint = self._joint(before or last)
        verb = writer.verb(predicate, value, LINE_END.split(joint)[-1])
        if before:
            return Splice(offset + before.start, offset + before.start, verb + joint, owner)
        return Splice(offset + ends[last].end, offset + ends[last].end, joint + verb, owner)

    def _joint(self, verb: Verb) -> str:
        """What stands between two predicates of the verb's list."""
        text, layout = self._out.text, self._writer.layout
        starts = [self._offset + each.start for each in (verb, *verb.owner.verbs)]
        model = next((start for start in starts if starts_line(text, start)), None)
        if model is None and layout.line_end is None:
            return " ; "
        margin = blanked(before_on_line(text, starts[0] if model is None else model))
        if model is None and layout.step:
            margin = indentation(text, starts[0]) + layout.step
        return f" ;{self._writer.line_end}{margin}"


def _without_comments(brackets: str) -> str:
    """The comments stay where the brackets stood."""
    parts: list[str] = []
    for token in TOKEN.finditer(brackets):
        parts += COMMENT.sub("", brackets[token.start() : start_of(token)]), text_of(token)
    return "".join(parts)
