import gc

from owl_lsp.model.terms import interned_count
from owl_lsp.server.workspace_replica import Closed, Opened, WorkspaceReplica
from tests.support.ide import functional


def test_the_terms_of_a_closed_project_are_released():
    replica = WorkspaceReplica()
    text = functional("\n".join(f"SubClassOf(:Moth{n} :Insect)" for n in range(500)))
    replica.apply([Opened.of("untitled:moths", text, None)])
    replica.collect_garbage()
    while_open = interned_count()
    replica.apply([Closed("untitled:moths")])
    replica.collect_garbage()
    assert interned_count() <= while_open - 1000
    assert gc.get_freeze_count() == 0
