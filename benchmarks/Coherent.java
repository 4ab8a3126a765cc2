import java.io.File;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/** Prints for each file whether HermiT finds every class and object property satisfiable. */
public class Coherent {
    public static void main(String[] paths) throws Exception {
        for (String path : paths) {
            OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
            OWLOntology ontology = manager.loadOntologyFromOntologyDocument(new File(path));
            OWLDataFactory factory = manager.getOWLDataFactory();
            OWLReasoner reasoner = new ReasonerFactory().createReasoner(ontology);
            boolean coherent = reasoner.isConsistent();
            for (OWLClass each : ontology.getClassesInSignature()) {
                coherent = coherent && (each.isOWLNothing() || reasoner.isSatisfiable(each));
            }
            for (OWLObjectProperty each : ontology.getObjectPropertiesInSignature()) {
                OWLClassExpression user = factory.getOWLObjectSomeValuesFrom(each, factory.getOWLThing());
                coherent = coherent && reasoner.isSatisfiable(user);
            }
            System.out.println(coherent);
        }
    }
}
