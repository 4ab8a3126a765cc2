from owl_lsp.ide.diagnostics.text_diagnostics import text_diagnostics
from tests.support.ide import Fixture, functional

MANY = " ".join(f"SubClassOf(:A :U{number})" for number in range(30))


def messages(body, **options):
    return [each.message for each in text_diagnostics(Fixture(functional(body)).project, **options)]


def test_an_undeclared_name_is_marked():
    fixture = Fixture(functional("Declaration(Class(:A)) SubClassOf(:A :Typo)"))
    [diagnostic] = text_diagnostics(fixture.project)
    assert diagnostic.message == "The class Typo is not declared"
    assert fixture.text_at(diagnostic.location) == ":Typo"


def test_many_undeclared_names_are_counted():
    found = messages(f"Declaration(Class(:A)) {MANY}")
    assert len(found) == 6
    assert found[-1] == "Undeclared names that are not listed: 25"


def test_a_name_that_was_just_typed_is_among_those_listed():
    fixture = Fixture(functional(f"Declaration(Class(:A)) {MANY}"))
    text_diagnostics(fixture.project)
    fixture.replace("Declaration", "SubClassOf(:A :Typo) Declaration")
    assert any("Typo" in each.message for each in text_diagnostics(fixture.project))


def test_a_missing_import_takes_the_blame_for_many():
    _, summary = messages(f"Import(<http://example.org/gone>) Declaration(Class(:A)) {MANY}")
    assert summary == "30 names are not declared, most likely because this import is missing"


def test_a_file_that_declares_nothing_gets_one_warning():
    assert len(messages("SubClassOf(:A :B) SubClassOf(:B :C)")) == 1


def test_a_flood_of_syntax_errors_is_cut_short():
    found = messages("SubClassOf(owl:Thing)\n" * 10, limit=3)
    assert len(found) == 4
    assert found[-1] == "From here on, the file has 7 more problems of this kind"
