/**
 * Guesses from the start of a file what it holds, since extensions such as .owl do not tell.
 *
 * The guess only chooses the highlighting and whether to start the server, which has the real
 * detector. Both pass the cases in tests/syntax/formats.json.
 */

export type Format =
  | "functional"
  | "manchester"
  | "obo"
  | "turtle"
  | "rdfxml"
  | "owlxml"
  | "sssom"
  | "alignment"
  | "robot-template"
  | "json"
  | "html"
  | "git-lfs";

export const HEAD_LENGTH = 64 * 1024;

/** Undefined where the text does not tell. A broken first line does not matter. */
export function sniff(head: string): Format | undefined {
  const code = withoutOpeningComments(head);
  if (XML_START.test(code)) {
    return sniffXml(code);
  }
  let rest = code;
  let found = firstMatch(OPENINGS, code) ?? (isRobotTemplate(code) ? "robot-template" : undefined);
  for (let line = 0; line < DECIDING_LINES && !found; line++) {
    found = firstMatch(STATEMENTS, rest);
    rest = withoutOpeningComments(rest.replace(/^.*/, ""));
  }
  const comments = head.slice(0, head.length - code.length);
  const isSssom = SSSOM_COLUMNS.test(code.slice(0, 4096)) || SSSOM_HEADER.test(comments);
  return found ?? (isSssom ? "sssom" : undefined);
}

/** By the content, and where that does not tell, by the file's name. */
export function detect(head: string, name: string): Format {
  return sniff(head) ?? SUFFIXES[suffixOf(name)] ?? "functional";
}

/** Most Turtle and XML is data of other kinds. It counts only if it has the namespace of OWL. */
export function isOntology(head: string, name: string): boolean {
  const [format, suffix] = [sniff(head), suffixOf(name)];
  if (format ? TEXT_FORMATS.includes(format) : TEXT_SUFFIXES.includes(suffix)) {
    return true;
  }
  const isRdf = !format || ["turtle", "rdfxml", "owlxml"].includes(format);
  const usesOwl = head.includes("www.w3.org/2002/07/owl");
  return isRdf && usesOwl && (suffix !== "xml" || head.includes("Ontology"));
}

export function isMappingFile(head: string, name: string): boolean {
  const format = sniff(head);
  return /\.(?:tsv|csv)$/i.test(name)
    ? format === "sssom" || /\.sssom\.\w+$/i.test(name)
    : format === "alignment";
}

export function suffixOf(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1).toLowerCase();
}

const DECIDING_LINES = 5;
const TEXT_FORMATS: Format[] = ["functional", "manchester", "obo"];
const TEXT_SUFFIXES = ["ofn", "omn", "fss", "owl", "obo"];
const SUFFIXES: Record<string, Format | undefined> = {
  omn: "manchester",
  obo: "obo",
  ttl: "turtle",
  nt: "turtle",
  tsv: "sssom",
  csv: "sssom",
};

const GAP = String.raw`(?:[\s\u200b]|#.*[\r\n])*`;
/** `<a> <b>` may begin either XML or Turtle, until an attribute or an end tag follows. */
const XML_START =
  /^(?:<(?:html|rdf:RDF|Ontology|Alignment)>|(?:<[\w.:-]+>\s*){0,20}?(?:<[?!]|<[\w.-]+(?::[\w.-]+)?\s|<([\w.:-]+)>[^<>]*<\/\1>))/i;
const OPENINGS: [Format, RegExp][] = [
  ["turtle", new RegExp(String.raw`^(?:<[^\s<>]*>|_:\S+\s|\[\s*\]?)${GAP}(?:<|a[\s<]|[\w.-]*:\w)`)],
  ["json", /^(?:\[\s*)?\{\s*"/],
  ["git-lfs", /^version https:\/\/git-lfs/],
];
const STATEMENTS: [Format, RegExp][] = [
  ["functional", new RegExp(String.raw`^(?:Prefix|Ontology|Import|Namespace)${GAP}\(`, "i")],
  [
    "functional",
    new RegExp(String.raw`^(?:Declaration|Annotation|DLSafeRule|(?:[A-Z][a-z]+){2,5})${GAP}\(`),
  ],
  ["turtle", /^(?:@prefix|@base|prefix\s+[^\s:]*:\s*<|base\s+<)/i],
  [
    "obo",
    /^(?:\[(?:Term|Typedef|Instance)\]|(?:ontology|import): *(?:\w+:\/\/|[\w./-]+(?![\w./:-])))/,
  ],
  [
    "obo",
    /^(?:(?:format|data)-version|default-namespace|idspace|saved-by|auto-generated-by|subsetdef|synonymtypedef|property_value|owl-axioms):/,
  ],
  [
    "manchester",
    /^(?:Prefix|Ontology|Import|Class|Datatype|Individual|Rule|Annotations|(?:Object|Data|Annotation)Property|(?:Equivalent|Disjoint)(?:Classes|Properties)|SameIndividual|DifferentIndividuals):/i,
  ],
];
const SSSOM_COLUMNS = /(?:^|[\r\n\t,;"]) *predicate[_ ]id *(?:$|[\r\n\t,;"])/i;
const SSSOM_HEADER = /# *(?:curie_map|mapping_set_id):/;

function sniffXml(code: string): Format {
  const elements = code.replace(/<!--[^]*?(?:-->|$)/g, "");
  const root = /<(?:[\w.-]+:)?([\w.-]+)/.exec(elements)?.[1] ?? "";
  if (root.toLowerCase() === "html") {
    return "html";
  }
  if (code.includes("heterogeneity/alignment") && /<(?:[\w.-]+:)?Alignment[\s>]/.test(code)) {
    return "alignment";
  }
  const isOwlXml = root === "Ontology" && !/<[^<>]*:Ontology\s[^<>]*rdf:about/.test(code);
  return isOwlXml ? "owlxml" : "rdfxml";
}

/** Its second row has template strings, among them one for the entity. */
function isRobotTemplate(code: string): boolean {
  const cells = (code.split(/\r\n?|\n/, 2)[1] ?? "").split(/"?[\t,;]"?/);
  const strings = cells.filter((cell) => /^(?:(?:ID|LABEL|TYPE)$|>*[A-Z]{1,2} )/.test(cell));
  return strings.length > 1 && (strings.includes("ID") || strings.includes("LABEL"));
}

function firstMatch(patterns: [Format, RegExp][], text: string): Format | undefined {
  return patterns.find(([, pattern]) => pattern.test(text))?.[0];
}

function withoutOpeningComments(text: string): string {
  return text.replace(/^(?:[\s\u200b]|[#!].*)*/, "");
}
