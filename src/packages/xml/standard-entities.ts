// The JATS DTDs define the ISO 8879 and MathML entity sets. HTML has all of those but three Greek sets and a few names.
import { decodeHTMLStrict } from "entities/decode";

/** Names for the characters from `first` onwards. A dash passes over one. */
function run(first: string, names: string, spell: (name: string) => string): [string, string][] {
  const start = first.codePointAt(0) as number;
  return names
    .split(" ")
    .flatMap((name, index): [string, string][] =>
      name === "-" ? [] : [[spell(name), String.fromCodePoint(start + index)]],
    );
}

const LETTERS = "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh";
const BOLD_CAPITALS = "Gamma Delta - - - Theta - - Lambda - - Xi - Pi - - Sigma - Upsi Phi - Psi Omega";
const BOLD_SMALL =
  "alpha beta gamma delta epsi zeta eta thetas iota kappa lambda mu nu xi - pi rho sigmav sigma tau upsi phi chi psi omega";

const BEYOND_HTML = new Map([
  // isogrk1
  ...run("α", LETTERS, (name) => `${name}gr`),
  ...run("Α", LETTERS.replace("sf", "-"), (name) => `${name.toUpperCase()}gr`),
  // isogrk2
  ...run("Ά", "Aac - Eac EEac Iac - Oac - Uac OHac idia", (name) => `${name}gr`),
  ...run("Ϊ", "Idi Udi aac eac eeac iac udia", (name) => `${name}gr`),
  ...run("ϊ", "idi udi oac uac ohac", (name) => `${name}gr`),
  // isogrk4
  ...run("𝚪", BOLD_CAPITALS, (name) => `b.${name}`),
  ...run("𝛂", `${BOLD_SMALL} - epsiv thetav kappav phiv rhov piv`, (name) => `b.${name}`),
  ...run("Ϝ", "Gammad gammad", (name) => `b.${name}`),
  // JATS's own
  ...Object.entries({ gcaron: "ǧ", Hmacr: "H\u0304", franc: "₣" }),
  // Names in the ISO 8879 sets that their later editions dropped
  ...Object.entries({ darr2: "⇊", dlarr: "↙", drarr: "↘", larr2: "⇇", lrarr2: "⇆", lrhar2: "⇋", rarr2: "⇉" }),
  ...Object.entries({ rlarr2: "⇄", rlhar2: "⇌", uarr2: "⇈", lpargt: "⦠", jnodot: "j", sbsol: "﹨", vprime: "′" }),
  ...Object.entries({ cupre: "≼", gsdot: "⋗", ldot: "⋖", samalg: "∐", epsis: "ϵ", phis: "ϕ", thetas: "θ", ang90: "∟" }),
]);

/** The text of an entity that the JATS DTDs or HTML define. */
export function standardEntity(name: string): string | undefined {
  if (!/^[\w.]+$/.test(name)) return undefined;
  const reference = `&${name};`;
  const text = decodeHTMLStrict(reference);
  return text === reference ? BEYOND_HTML.get(name) : text;
}
