from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.taxonomy.causes import Causes, Version
from owl_lsp.reasoning.taxonomy.difference import direct_changes
from tests.support.brute_force import entails
from tests.support.differential import ontology
from tests.support.taxonomies import classified, entities_of, pairs_of


def test_direct_changes_account_for_every_pair_and_need_their_causes():
    checked = 0
    for seed in range(120):
        pool = list(Reasoner([*ontology(seed), *ontology(seed + 1)[:3]]).axioms)
        old, new = pool[:-3], pool[2:]
        # Each version lists only its own entities, which the comparison must cope with.
        before, after = classified(old), classified(new)
        if not (before.consistent and after.consistent and before.complete and after.complete):
            continue
        changes = direct_changes(before, after, old.__contains__, Budget())
        held = pairs_of(classified(new, entities=entities_of(pool)))
        lost = [pair for pair in pairs_of(before) - held if (pair[0], NOTHING) not in held]
        assert sum(each.pairs for each in changes) == len(lost), seed
        removed, added = set(old) - set(new), set(new) - set(old)
        goals = [goal for each in changes for goal in each.goals]
        version = Version(Reasoner(new, "native"), removed, added)
        causes = Causes().find(goals, version, removed, Budget())
        for change in changes:
            assert entails(old, change.axiom), seed
            assert not entails(new, change.axiom), seed
            assert change.implied >= 0, seed
        for goal in goals:
            assert causes[goal] <= removed, seed
            assert goal in removed or not entails(set(old) - causes[goal], goal), seed
            checked += 1
    assert checked > 25
