/** The client's guess must agree with the server's detector, which passes the same cases. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { detect, isOntology } from "../src/sniff";

interface Case {
  name: string;
  text: string;
  format: string;
  ontology: boolean;
}

const cases = JSON.parse(readFileSync("../tests/syntax/formats.json", "utf8")) as Case[];
assert.notEqual(cases.length, 0);

for (const { name, text, format, ontology } of cases) {
  test(`${name}: ${JSON.stringify(text.slice(0, 40))}`, () => {
    assert.deepEqual([detect(text, name), isOntology(text, name)], [format, ontology]);
  });
}
