"""What to do about each kind of problem, for services that show help beside an alert."""

_REPAIR = "Change one of the linked axioms; `owl-lsp repair FILE` proposes which."

ADVICE = {
    "syntax": "The statement is left out of the check. Correct it as the message says.",
    "configuration": "It is ignored. Correct it in owl-lsp.toml or in the catalog.",
    "inconsistent-ontology": f"The linked axioms cannot all be true. {_REPAIR}",
    "incoherent-mapping": "Remove or weaken it, or a correspondence that it conflicts with.",
    "unsatisfiable-class": f"Any member of the class would contradict the linked axioms. {_REPAIR}",
    "unsatisfiable-property": f"Any use of it would contradict the linked axioms. {_REPAIR}",
    "failed-test": "Change the ontology, or the test in owl-lsp.toml if it no longer holds.",
    "undecided": "There may be errors that were not found. Allow more time with --timeout.",
    "unresolved-import": (
        "Its axioms are not checked. Map it to a file in catalog-v001.xml, "
        "or download it with `owl-lsp fetch FILE`."
    ),
    "not-owl2-dl": (
        "Other reasoners may refuse the ontology. The message says whether anything is left out."
    ),
    "unsupported-datatype": "Its values are not checked. Use a datatype of the OWL 2 map instead.",
    "unsupported-axiom": "Contradictions that depend on it are not found. Restate it in OWL 2 DL.",
    "undeclared-entity": "Correct the name if it is misspelt, and otherwise declare it.",
    "legacy-encoding": "Save the file with the encoding UTF-8.",
    "obo-instance": "Move the instances to the end of the file, or into a file in another format.",
    "substituted-import": "Map the import to the file that is meant in catalog-v001.xml.",
    "equivalent-to-thing": "That is rarely meant. Look for the mistake among the linked axioms.",
    "subsumption-cycle": "Remove a link of the cycle, or state that the classes are equivalent.",
    "unintended-equivalence": "State the equivalence if it is meant, or correct a definition.",
    "deprecated-reference": "Use the term's replacement, or remove the axiom.",
    "duplicate-label": "Give one of them a more specific label, or merge them.",
    "multiple-labels": "Keep one, and make the others synonyms.",
    "missing-label": "Give it an rdfs:label.",
    "missing-definition": "Give it a definition (IAO:0000115).",
    "duplicate-definition": "Say what tells them apart, or merge them.",
    "label-whitespace": "Leave one space between words, and none at either end.",
    "duplicate-label-synonym": "Remove the synonym, or merge the terms.",
    "same-cause": "Repair the fault at the root that the message names.",
    "derived-unsatisfiable": "Repair the roots that the message names first.",
    "redundant-parent": "Remove the stated parent, or keep it to spare readers the reasoning.",
}
