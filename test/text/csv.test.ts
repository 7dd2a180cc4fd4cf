import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { writeZip } from "../../src/packages/write-zip.js";
import { readColumns } from "../../src/text/csv.js";
import { columnFor, latin1, refusal, utf8, utf16le } from "../packages/samples.js";

const read = (file, options = {}) =>
  Object.fromEntries(readColumns(typeof file === "string" ? utf8(file) : file, "a.csv", columnFor, options));

const table = (d = ",") =>
  `Name Variants${d}Domains${d}Grant Numbers\n"Université, Northwold"${d}domain.example${d}\nGrantham College${d}${d}\n`;
const columns = { variants: ["Université, Northwold", "Grantham College"], domain: ["domain.example"], grant: [] };

test.each([
  ["commas", table()],
  ["semicolons", table(";")],
  ["semicolons and unquoted commas", table(";").replaceAll('"', "")],
  ["Excel's UTF-8", `\uFEFF${table().replaceAll("\n", "\r\n")}`],
  ["Excel's Unicode text", utf16le(`\uFEFF${table("\t")}`)],
  ["Windows-1252", latin1(table())],
  ["carriage returns alone", table().replaceAll("\n", "\r")],
  ["a sep= line", `sep=;\n${table(";")}`],
  ["blank rows", `\n,,\n${table().replaceAll("\n", "\n , ,\n\n")}`],
  ["short rows", table().replaceAll(/,+$/gm, "")],
  ["an empty first column", table().replaceAll(/^(?=.)/gm, ",")],
  ["a title with keywords", `Name variants and domains for Northwold\n\n${table()}`],
  ["a padded title", `Name variants, domains and grants;;\nExported 2024;;\n${table(";")}`],
  ["a short title", `Northwold domains\n${table()}`],
  ["the header repeated", `${table()}Name Variants,Domains,Grant Numbers\n`],
  ["a code fence", `\`\`\`csv\n${table()}\`\`\`\n`],
])("a file with %s reads as the clean one", (_, file) => {
  expect(read(file)).toEqual(columns);
});

test.each(["", "Name variants and domains for Northwold\n", "Northwold, 2024\n", "Our variants\n"])(
  "a single column keeps its commas and semicolons under the title %j",
  (title) => {
    const file = `${title}Name Variants\nNorthwold, University of\n"Lakes, Rivers; Seas"\nGrantham College\n`;
    expect(read(file)).toEqual({ variants: ["Northwold, University of", "Lakes, Rivers; Seas", "Grantham College"] });
  },
);

test("values that hold a keyword are not taken for the header", () => {
  expect(read("ORCIDs\nhttps://orcid.org/0000-0002-1111-2222")).toEqual({
    orcid: ["https://orcid.org/0000-0002-1111-2222"],
  });
  expect(read("Emails,Grants\nemail@post.example,Grant 12")).toEqual({
    email: ["email@post.example"],
    grant: ["Grant 12"],
  });
});

test("two columns for one list are joined, and unknown ones can be ignored", () => {
  expect(read("Domain,Notes,Domains\na.example,old,b.example", { unknownHeadings: "ignore" })).toEqual({
    domain: ["a.example", "b.example"],
  });
});

test.each([
  ["an unknown heading", "\nDomains,Notes\na.example,old", /line 2: the heading "Notes"/],
  ["no header", "a.example\nb.example", /no known heading/],
  [
    "a title but no known heading",
    "Name variants and domains for Northwold\nName,Site\nA,a.example",
    /no known heading/,
  ],
  [
    "an unquoted comma",
    'Domains,Name Variants\n,"two\nlines"\na.example,Northwold, University of',
    /line 4: "University of" is in a column with no heading/,
  ],
  ["an unclosed quote", 'Domains,Name Variants\na.example,"Northwold\nb.example,Lakes', /line 2: a quote/],
  ["a space before a quote", 'Domains,Name Variants,Grants\na.example, "Northwold, University of"', /line 2: a quote/],
  [
    "lists one below another",
    "Domains\na.example\n\nPostcodes\nNW9 9ZZ",
    /line 4: "Postcodes" looks like a second header/,
  ],
  ["a workbook's bytes", writeZip([{ name: "xl/workbook.xml", bytes: utf8("<workbook/>") }]), /is a workbook/],
  ["nothing in it", "\r\n", /is empty/],
])("a file with %s is refused", async (_, file, cause) => {
  expect((await refusal(() => read(file))).message).toMatch(cause);
});

test.each([
  ["Name Variants,Excluded Name Variants\nA,B", "Excluded Name Variants"],
  ["Domains,Notes on domains\na.example,old", "Notes on domains"],
  ["Domains;Domains (excluded)\na.example;b.example", "Domains (excluded)"],
  ["Domains,Old domains\na.example,b.example", "Old domains"],
  ["Grants,Grant holder\n1,Kit", "Grant holder"],
  ["Emails,Email of contact\na@b.example,c@d.example", "Email of contact"],
  ["Excluded Domains\na.example", "Excluded Domains"],
  ["Included,Excluded\nDomains,Domains\na.example,b.example", "Excluded"],
  ["Name Variants\nFen College\n\nExcluded Name Variants\nSaltmarsh Clinic", "Excluded Name Variants"],
  ["Name Variants\nFen College\n# Exclude these\nSaltmarsh Clinic", "Exclude these"],
  ["Name Variants\nSaltmarsh Clinic (exclude)", "Saltmarsh Clinic (exclude)"],
  ["Name Variants\nPlease list below the names that we should not match\nSaltmarsh Clinic", "should not match"],
  ["Grants\n1.23457E+11", "1.23457E+11"],
  ["Grants;Domains\n1,2E+07;", "1,2E+07"],
  ["Grants\n5e+15", "5e+15"],
  ["Grants\n#NAME?", "#NAME?"],
  ["Name Variants\nNames are matched as whole words", "Names are matched"],
])("%j is refused, by name", async (file, name) => {
  expect((await refusal(() => read(file))).message).toContain(name);
});

test.each(["name_variants", "NAME VARIANTS:", "Institution name variant(s)", "Name Variants (one per line)"])(
  "the heading %j is understood",
  (heading) => {
    expect(read(`${heading}\nFen College`)).toEqual({ variants: ["Fen College"] });
  },
);

test.each([
  "# One name on each line, as authors write it",
  "Enter one name per row, as it appears in articles, in full",
  '"Please list all forms of the name","Web addresses without the scheme"',
  "e.g. University of Somewhere,e.g. somewhere.example",
  "(delete this row),",
  "<institution name>,[domain]",
  "Names by which your institution is known,All domains of the institution",
  "Required,Optional",
  "Note: case does not matter",
  "NB: case does not matter",
  "NB. Case does not matter",
  "nb case does not matter",
])("the guidance %j gives no value, above the header or below it", (line) => {
  const file = `${line}\nName Variants,Domains\n${line}\nFen College,fen.example\n${line}`;
  expect(read(file)).toEqual({ variants: ["Fen College"], domain: ["fen.example"] });
});

test("a value beside guidance is kept, and so are values that only resemble it", () => {
  const names = [
    "Centre for Social Exclusion",
    "Use of Force Unit",
    "Grant Institute",
    "Institut des lacs et des marais",
  ];
  const domains = ["a.example", "eg.example", "not.example", "exclusion.example"];
  const grants = ["#1234", "12E45", "2020-E1"];
  const rows = ["Add names here", ...names].map((name, index) => [name, domains[index], grants[index]].join());
  expect(read(`Name Variants,Domains,Grants\n${rows.join("\n")}`)).toEqual({
    variants: names,
    domain: domains,
    grant: grants,
  });
});

test.each([
  ["Università degli studi di Northwold,EG 98/4-1", ["EG 98/4-1"]],
  ["Università degli studi di Northwold,NB 12/3", ["NB 12/3"]],
  ["Università degli studi di Northwold,e.g. NG/1234", []],
])("the row %j loses neither its name nor its grant", (row, grants) => {
  expect(read(`Name Variants,Grants\n${row}\nFen College,1`)).toEqual({
    variants: ["Università degli studi di Northwold", "Fen College"],
    grant: [...grants, "1"],
  });
});

test.each(["Genève", "São Paulo", "A Coruña", "Tromsø", "Ciências", "Köln", "ÉCOLE", "Gießen", "Liège", "Málaga"])(
  "%s is read from Windows-1252",
  (name) => {
    expect(read(latin1(`Name Variants\n${name}`))).toEqual({ variants: [name] });
  },
);

test.each([
  [
    "Mac Roman",
    ["Universit\x8At", "Universit\x8E", "K\x9Aln", "Espa\x96a", "Qu\x92mica", "King\xD5s", "C\x97rdoba", "Z\x9Frich"],
  ],
  [
    "CP850",
    ["Universit\x84t", "Universit\x82", "K\x94ln", "Malm\x94", "M\xA0laga", "Gie\xE1en", "Gen\x8Ave", "Espa\xA4a"],
  ],
  [
    "Windows-1250",
    ["\xA3\xB9kowy", "Gda\xF1sk", "Brn\xEC", "Gy\xF5r", "Plze\xF2", "u\xE8en\xED", "P\xF8erov", "Cz\xEAstochowa"],
  ],
  ["UTF-8 that was garbled before", ["Universit\xC3\x83\xC2\xA4t", "Universit\xEF\xBF\xBDt"]],
])("a name in %s is refused, with its line and the way to save it", async (_, names) => {
  for (const name of names)
    expect((await refusal(() => read(latin1(`Name Variants\n${name}`)))).message).toMatch(/line 2: .*"CSV UTF-8"/);
});

test.each([
  ["gzip", gzipSync("Domains\na.example")],
  ["tar", Buffer.concat([utf8("a.csv"), Buffer.alloc(252), utf8("ustar\0")])],
  ["PDF", utf8("%PDF-1.7\n")],
])("a %s file is called that", async (format, bytes) => {
  expect((await refusal(() => read(bytes))).message).toMatch(new RegExp(`a.csv is a ${format}.*not text`));
});
