/** Tells from the start of a file what it holds, since extensions such as .owl do not. */

export const ONTOLOGY_LANGUAGES = ["owl-functional", "owl-manchester"];
export const HEAD_LENGTH = 64 * 1024;

/** Undefined for RDF/XML, Turtle and anything else. */
export function ontologyLanguage(head: string): string | undefined {
  const code = withoutOpeningComments(head);
  if (/^(?:Prefix|Ontology|Import|Declaration|[A-Z][a-z]+[A-Z][A-Za-z]+)\s*\(/.test(code)) {
    return "owl-functional";
  }
  const frame = /^(?:Prefix|Ontology|Import|Class|Datatype|Individual|[A-Za-z]+Property):/;
  return frame.test(code) ? "owl-manchester" : undefined;
}

export function isMappingFile(path: string, head: () => string): boolean {
  if (/\.(?:tsv|csv)$/i.test(path)) {
    return /\.sssom\.\w+$/i.test(path) || isSssom(head());
  }
  return /\.(?:rdf|xml|owl|edoal|align)$/i.test(path) && isAlignment(head());
}

function isSssom(head: string): boolean {
  const columns = withoutOpeningComments(head).slice(0, 4096);
  return /\bsubject_id\b/.test(columns) && /\bpredicate_id\b/.test(columns);
}

function isAlignment(head: string): boolean {
  return head.includes("heterogeneity/alignment") && /<(?:[\w.-]+:)?Alignment[\s>]/.test(head);
}

function withoutOpeningComments(head: string): string {
  return head.replace(/^(?:\s|#[^\r\n]*)*/, "");
}
