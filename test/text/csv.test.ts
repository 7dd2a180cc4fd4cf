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
