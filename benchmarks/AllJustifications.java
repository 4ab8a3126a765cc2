// Protégé's explanation library over HermiT, as ROBOT's jar holds them.
// Prints the number of justifications of all unsatisfiable classes, and the seconds they took.

import java.io.File;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owl.explanation.api.ExplanationManager;
import org.semanticweb.owlapi.apibinding.OWLManager;

public class AllJustifications {
    public static void main(String[] arguments) throws Exception {
        var manager = OWLManager.createOWLOntologyManager();
        var ontology = manager.loadOntologyFromOntologyDocument(new File(arguments[0]));
        var terms = manager.getOWLDataFactory();
        var hermit = new ReasonerFactory() {
            @Override
            protected org.semanticweb.HermiT.Configuration getProtegeConfiguration(
                    org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration given) {
                var lenient = super.getProtegeConfiguration(given);
                lenient.ignoreUnsupportedDatatypes = true;
                return lenient;
            }
        };
        var empty = hermit.createReasoner(ontology).getUnsatisfiableClasses();
        var generators = ExplanationManager.createExplanationGeneratorFactory(hermit);
        long start = System.nanoTime();
        int found = 0;
        for (var named : empty.getEntitiesMinusBottom()) {
            var goal = terms.getOWLSubClassOfAxiom(named, terms.getOWLNothing());
            found += generators.createExplanationGenerator(ontology).getExplanations(goal).size();
        }
        System.out.println(found + " " + (System.nanoTime() - start) / 1e9);
    }
}
