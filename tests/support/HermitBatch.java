import java.io.BufferedReader;
import java.io.FileReader;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.coode.owlapi.functionalparser.OWLFunctionalSyntaxOWLParser;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;

/**
 * Arguments: a file, and the milliseconds allowed for each of its lines. A line is an ontology in
 * Base64 and the classes to test. It prints a verdict for each, and ends at the first time-out,
 * because nothing else stops a thread for certain.
 */
public class HermitBatch {
    public static void main(String[] arguments) throws Exception {
        var input = new BufferedReader(new FileReader(arguments[0]));
        long allowed = Long.parseLong(arguments[1]);
        long warmUp = 2_000;
        for (String line; (line = input.readLine()) != null; warmUp = 0) {
            String[] words = line.split(" ");
            var task = new FutureTask<>(() -> verdict(words));
            new Thread(task).start();
            try {
                System.out.println(task.get(allowed + warmUp, TimeUnit.MILLISECONDS));
            } catch (ExecutionException error) {
                System.out.println("refused " + error.getCause().toString().replaceAll("\\s+", " "));
            } catch (TimeoutException error) {
                System.out.println("time-out");
                break;
            }
        }
        System.exit(0);
    }

    static String verdict(String[] words) throws Exception {
        String text = new String(Base64.getDecoder().decode(words[0]), StandardCharsets.UTF_8);
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        OWLOntology ontology = manager.createOntology();
        new OWLFunctionalSyntaxOWLParser().parse(new StringDocumentSource(text), ontology);
        var configuration = new Configuration();
        configuration.ignoreUnsupportedDatatypes = true;
        var reasoner = new Reasoner(configuration, ontology);
        if (!reasoner.isConsistent()) {
            return "inconsistent";
        }
        var verdict = new StringBuilder("consistent");
        for (int index = 1; index < words.length; index++) {
            var name = manager.getOWLDataFactory().getOWLClass(IRI.create(words[index]));
            if (!reasoner.isSatisfiable(name)) {
                verdict.append(" ").append(words[index]);
            }
        }
        return verdict.toString();
    }
}
