import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.io.StringDocumentTarget;
import org.semanticweb.owlapi.model.*;

/**
 * Converts ontologies, one for each line of its input. A line has the format to write, and then a
 * format and a text in Base64 for each import and for the ontology itself. The answer is "ok" or
 * "error", and a text in Base64. It works with versions 4 and 5 of OWL API.
 */
public class OwlApi {
    public static void main(String[] arguments) throws Exception {
        var input = new BufferedReader(new InputStreamReader(System.in));
        var output = System.out;
        System.setOut(System.err);
        var manager = OWLManager.createOWLOntologyManager();
        // An import that was not given is an error, and must never be looked for on the network.
        manager.getIRIMappers().add(iri -> { throw new OWLRuntimeException("no import " + iri); });
        for (String line; (line = input.readLine()) != null; ) {
            String verdict = "ok", text;
            try {
                text = convert(manager, line.split(" "));
            } catch (Exception error) {
                verdict = "error";
                text = error.toString();
            }
            new java.util.ArrayList<>(manager.getOntologies()).forEach(manager::removeOntology);
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            output.println(verdict + " " + Base64.getEncoder().encodeToString(bytes));
            output.flush();
        }
    }

    static String convert(OWLOntologyManager manager, String[] words) throws Exception {
        OWLOntology ontology = null;
        for (int at = 1; at < words.length; at += 2) {
            var text = new String(Base64.getDecoder().decode(words[at + 1]), StandardCharsets.UTF_8);
            var iri = IRI.create("file:///" + at);
            var source = new StringDocumentSource(text, iri, format(words[at]), null);
            ontology = manager.loadOntologyFromOntologyDocument(source);
        }
        var read = manager.getOntologyFormat(ontology);
        var expected = format(words[words.length - 2]);
        if (!read.getKey().equals(expected.getKey())) {
            throw new OWLRuntimeException("it was read as " + read.getKey());
        }
        var format = format(words[0]);
        if (format instanceof PrefixManager && read instanceof FunctionalSyntaxDocumentFormat) {
            ((PrefixManager) format).copyPrefixesFrom((PrefixManager) read);
        }
        var target = new StringDocumentTarget();
        manager.saveOntology(ontology, format, target);
        return target.toString();
    }

    static OWLDocumentFormat format(String name) {
        switch (name) {
            case "functional": return new FunctionalSyntaxDocumentFormat();
            case "manchester": return new ManchesterSyntaxDocumentFormat();
            case "obo": return new OBODocumentFormat();
            case "turtle": return new TurtleDocumentFormat();
            case "rdfxml": return new RDFXMLDocumentFormat();
            case "owlxml": return new OWLXMLDocumentFormat();
            default: throw new IllegalArgumentException(name);
        }
    }
}
