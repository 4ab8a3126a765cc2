"""Decides, for each place that states a changed axiom, where its new axioms go."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from owl_lsp.model.axioms import Axiom, Change, Declaration, LogicalAxiom
from owl_lsp.model.expressions import Annotation, Entity, signature
from owl_lsp.model.terms import Term
from owl_lsp.syntax.editable import PlaceEdit
from owl_lsp.syntax.edits.frames import Addition, Additions, FrameEdit
from owl_lsp.syntax.edits.spelling import FileNames, Speller, needs_frame, one_line
from owl_lsp.syntax.edits.splices import Splices
from owl_lsp.syntax.edits.statements import change_statement
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.manchester.keywords import LEADING_SECTIONS
from owl_lsp.syntax.manchester.layout import FRAME_OF_ENTITY
from owl_lsp.syntax.manchester.placement import Placement, placements
from owl_lsp.syntax.manchester.tokens import TOKEN
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.text.blocks import Block
from owl_lsp.syntax.text.document import Document
from owl_lsp.syntax.text.lexicon import skip_gap
from owl_lsp.syntax.text.reading import Frame, Listing, Section, Stated

__all__ = ["PlaceEdit", "edits_for"]


def edits_for(document: Document, changes: Sequence[Change]) -> list[PlaceEdit]:
    """One for each place that states an old axiom. The edits are meant to be applied together."""
    planner = _Planner(document, {change.old for change in changes})
    distinct = list({change.old: change for change in changes}.values())
    # Where several axioms become one, it is written in the place of each that has annotations.
    shared = Counter(axiom for change in distinct for axiom in change.new)
    for change in sorted(distinct, key=lambda each: planner.can_give_way(each, shared)):
        planner.plan(change)
    order = {change.old: number for number, change in enumerate(distinct)}
    return sorted(planner.finished(), key=lambda each: order[each.change.old])


class _Target(NamedTuple):
    """A Manchester item that states an old axiom."""

    owner: int
    block: Block
    listing: Listing
    speller: Speller


class _Planner:
    def __init__(self, document: Document, outgoing: set[Axiom]) -> None:
        self._document = document
        self._outgoing = outgoing
        self._names = FileNames(document)
        self._written: set[Axiom] = set()
        self._results: list[PlaceEdit] = []
        self._splices: dict[Block, Splices] = {}
        self._frames: dict[tuple[Block, int], FrameEdit] = {}
        self._new_frames: dict[tuple[str, Term], Additions] = {}

    def can_give_way(self, change: Change, shared: Counter[LogicalAxiom]) -> bool:
        found = self._document.parsed.statements_of(change.old)
        return any(shared[each] > 1 for each in change.new) and not any(s[3] for _, s in found)

    def plan(self, change: Change) -> None:
        found = self._document.parsed.statements_of(change.old)
        is_annotated = any(stated[3] for _, stated in found)
        new = [a for a in dict.fromkeys(change.new) if is_annotated or not self._stays(a)]
        new.sort(key=lambda axiom: type(axiom) is not type(change.old))
        self._written.update(new if found else ())
        targets = []
        unwritten: list[Axiom] = list(new)
        for block, stated in found:
            owner = len(self._results)
            self._results.append(PlaceEdit(self._document.occurrence(block, stated), change, []))
            listing = block.reading.item_at(stated[1])
            if listing is None:
                change_statement(block, stated, new, owner, self._names, self._out(block))
                unwritten = []
            else:
                targets.append(_Target(owner, block, listing, self._speller(block, stated, new)))
        if targets:
            self._change_items(targets, new, unwritten)

    def finished(self) -> list[PlaceEdit]:
        for (block, _), edit in self._frames.items():
            edit.write(self._out(block), self._document.line_end)
        for block, splices in self._splices.items():
            for start, end, text, owner in splices.finished():
                self._results[owner].edits.append(TextEdit(block.span(start, end), text))
        return self._results

    def _stays(self, axiom: Axiom) -> bool:
        is_kept = axiom in self._document.axioms and axiom not in self._outgoing
        return is_kept or axiom in self._written

    def _speller(self, block: Block, stated: Stated, new: Sequence[Axiom]) -> Speller:
        node = self._document.parsed.node_of(block, stated) if new else None
        return Speller(self._names, Format.MANCHESTER, block.text, node)

    def _change_items(
        self, targets: list[_Target], new: Sequence[Axiom], unwritten: list[Axiom]
    ) -> None:
        vacant, removed = [], []
        for target in targets:
            rewritten = next((a for a in new if self._rewrite(target, a, may_rename=False)), None)
            if rewritten is None:
                vacant.append(target)
            elif rewritten in unwritten:
                unwritten.remove(rewritten)
        for target in vacant:
            renamed = next(
                (a for a in unwritten if self._rewrite(target, a, may_rename=True)), None
            )
            if renamed is None:
                edit = self._frame_edit(target.block, target.listing.frame)
                edit.removed[target.listing.item] = target.owner
                removed.append(target)
            else:
                unwritten.remove(renamed)
        source = max(targets, key=lambda each: each.listing.item.start < each.listing.item.body)
        for axiom in unwritten:
            self._add(source, axiom)
        kept = [each for each in targets if each not in removed or (unwritten and each is source)]
        carried = {(), *map(self._annotations_of, kept)}
        for target in removed if new else ():
            if self._annotations_of(target) not in carried:
                carried.add(self._annotations_of(target))
                self._add(target, new[0])
        named = set(signature(self._results[source.owner].change.old))
        for entity in (each for axiom in new for each in signature(axiom) if each not in named):
            self._declare(source, entity)

    def _annotations_of(self, target: _Target) -> tuple[Annotation, ...]:
        return self._results[target.owner].place.annotations

    def _rewrite(self, target: _Target, axiom: Axiom, may_rename: bool) -> bool:
        """Writes the axiom over the item if it fits there, or fits under another keyword."""
        (frame, section, item), text = target.listing, target.block.text
        for placement in placements(axiom, target.speller.order(axiom)):
            if not _fits(placement, frame):
                continue
            out = self._out(target.block)
            if placement.section != section.keyword:
                is_alone = skip_gap(
                    text, section.keyword_end
                ) == item.start and not text.startswith(",", skip_gap(text, item.end))
                if not (may_rename and is_alone and _keeps_order(frame, section, placement)):
                    continue
                end = section.keyword_end - 1
                out.replace(section.start, end, placement.section, target.owner, TOKEN)
                self._frame_edit(target.block, frame).renamed.add(section.start)
            written = target.speller.axiom(axiom, placement.item)
            out.rewrite(item.body, item.end, written, target.owner, TOKEN)
            return True
        return False

    def _add(self, source: _Target, axiom: Axiom) -> None:
        frame, _, item = source.listing
        options = placements(axiom, source.speller.order(axiom))
        alike = [each for each in options if each.section == options[0].section]
        placement = next((each for each in alike if _fits(each, frame)), options[0])
        annotations = one_line(source.block.text, item.start, item.body, TOKEN)
        written = f"{annotations} {source.speller.axiom(axiom, placement.item)}".lstrip()
        addition = Addition(written, source.owner)
        if placement.subject is None:
            edit = self._frame_edit(source.block, frame)
            edit.new_frames.append((placement.frame, addition, {}))
            return
        if _fits(placement, frame):
            additions = self._frame_edit(source.block, frame).added
        else:
            additions = self._additions_to(placement.frame, placement.subject, source)
        additions.setdefault(placement.section, []).append(addition)

    def _declare(self, source: _Target, entity: Entity) -> None:
        """Protégé refuses a name that has no frame."""
        if needs_frame(entity) and self._names.written(entity) is None:
            self._additions_to(FRAME_OF_ENTITY[type(entity)], entity, source)

    def _additions_to(self, keyword: str, subject: Term, source: _Target) -> Additions:
        """Those of the subject's frame, which is made after the source's if there is none."""
        if isinstance(subject, Entity):
            for block, stated in self._document.parsed.statements_of(Declaration(subject)):
                listing = block.reading.item_at(stated[1])
                if listing is not None:
                    return self._frame_edit(block, listing.frame).added
        if (keyword, subject) not in self._new_frames:
            additions = self._new_frames[keyword, subject] = {}
            written = source.speller.term(subject)
            # OWL API reads a class expression that begins with `inverse` only in parentheses.
            is_enclosed = not isinstance(subject, Entity) and written.startswith("inverse")
            head = Addition(f"({written})" if is_enclosed else written, source.owner)
            edit = self._frame_edit(source.block, source.listing.frame)
            edit.new_frames.append((keyword, head, additions))
        return self._new_frames[keyword, subject]

    def _frame_edit(self, block: Block, frame: Frame) -> FrameEdit:
        if (block, frame.head.start) not in self._frames:
            self._frames[block, frame.head.start] = FrameEdit(block, frame)
        return self._frames[block, frame.head.start]

    def _out(self, block: Block) -> Splices:
        if block not in self._splices:
            self._splices[block] = Splices(block.text)
        return self._splices[block]


def _fits(placement: Placement, frame: Frame) -> bool:
    return placement.frame == frame.head.keyword and placement.subject is frame.subject


def _keeps_order(frame: Frame, section: Section, placement: Placement) -> bool:
    """Whether the section can get another keyword without coming before a leading one."""
    later = (each.keyword for each in frame.sections if each.start > section.start)
    is_leading = placement.section in LEADING_SECTIONS
    return frame.head.keyword != "Class" or not (is_leading or set(later) & set(LEADING_SECTIONS))
