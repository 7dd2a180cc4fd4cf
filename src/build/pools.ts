// Draws the names behind the seeded articles. faker takes longer to load than the whole server, so it runs here, once.
import type { Faker } from "@faker-js/faker";
import type { Affiliation } from "../model/metadata.js";
import type { Funder, Pools, SeedOrganisation } from "../seed/pool-types.js";

/** How many people each locale gives. */
const peopleByLocale = {
  en_GB: 330,
  de: 150,
  fr: 70,
  es: 70,
  it: 50,
  pt_BR: 50,
  pl: 50,
  sv: 40,
  tr: 40,
  vi: 30,
  en_IN: 80,
  en_NG: 50,
  zh_CN: 25,
  ja: 15,
  ko: 10,
  ru: 20,
  el: 10,
  ar: 10,
};

type Locale = keyof typeof peopleByLocale;

interface Country {
  locale: Locale;
  name: string;
  code: string;
  /** `*` stands for a stem: faker's own towns are real ones in many locales. */
  towns: string[];
  /** Without these, the stems are surnames. */
  stems?: string[];
  /** `*` stands for the town. */
  institutions: string[];
  count: number;
}

const countries: Country[] = [
  {
    locale: "en_GB",
    name: "United Kingdom",
    code: "GB",
    towns: ["*mouth", "*haven", "*combe", "*minster", "*chester"],
    stems: [
      "Alder",
      "Bracken",
      "Carrow",
      "Elver",
      "Fallow",
      "Hollin",
      "Kestle",
      "Marl",
      "Osier",
      "Sedge",
      "Tarn",
      "Wren",
    ],
    institutions: ["University of *", "* University", "* Metropolitan University", "King’s College *"],
    count: 20,
  },
  {
    locale: "de",
    name: "Germany",
    code: "DE",
    towns: ["*brück", "*hafen", "*städt"],
    institutions: ["Universität *", "Technische Universität *", "Hochschule *"],
    count: 12,
  },
  { locale: "fr", name: "France", code: "FR", towns: ["Mont-*"], institutions: ["Université de *"], count: 4 },
  { locale: "es", name: "Spain", code: "ES", towns: ["Puerto *"], institutions: ["Universidad de *"], count: 3 },
  { locale: "it", name: "Italy", code: "IT", towns: ["Borgo *"], institutions: ["Università di *"], count: 3 },
  { locale: "pt_BR", name: "Brazil", code: "BR", towns: ["São *"], institutions: ["Universidade de *"], count: 3 },
  { locale: "sv", name: "Sweden", code: "SE", towns: ["*köping"], institutions: ["Högskolan i *"], count: 3 },
];

/** An organisation publishes in every journal, so these belong to no one discipline. */
const departments = ["Faculty of Science", "Graduate School", "Centre for Data Science", "Research School"];

const funderKinds = ["Trust", "Research Council", "Foundation", "Fund for Science", "Memorial Trust"];

/** The places of the default repositories, which only their own authors may name. */
const reserved = /northwold|eastmere/i;

export async function drawPools(): Promise<Pools> {
  const english = await seededFaker("en_GB");
  return {
    people: await drawPeople(english),
    organisations: await drawOrganisations(),
    funders: Array.from({ length: 24 }, (_, index) => drawFunder(english, index)),
  };
}

async function seededFaker(locale: Locale): Promise<Faker> {
  const { faker }: { faker: Faker } = await import(`@faker-js/faker/locale/${locale}`);
  faker.seed(5555);
  return faker;
}

async function drawPeople(english: Faker): Promise<string[]> {
  const people = new Map<string, string>();
  for (const [locale, count] of Object.entries(peopleByLocale)) {
    const faker = await seededFaker(locale as Locale);
    for (const goal = people.size + count; people.size < goal; ) {
      const sex = faker.person.sexType();
      const [firstname, surname] = [faker.person.firstName(sex).trim(), faker.person.lastName(sex).trim()];
      const mailbox = ascii(surname) ? `${ascii(firstname).charAt(0)}.${ascii(surname)}` : `u${70_000 + people.size}`;
      people.set(`${firstname} ${surname}`, [firstname, surname, mailbox, orcid(people.size)].join("|"));
    }
  }
  return english.helpers.shuffle([...people.values()]);
}

/** In a block that ORCID does not assign, so that it names no real person. */
function orcid(index: number): string {
  const digits = `00090900${String((1_234_567 + index * 7_654_321) % 10_000_000).padStart(7, "0")}`;
  const total = [...digits].reduce((sum, digit) => (sum + Number(digit)) * 2, 0);
  return `${digits}${"0123456789X"[(12 - (total % 11)) % 11]}`.replace(/(.{4})(?!$)/g, "$1-");
}

async function drawOrganisations(): Promise<SeedOrganisation[]> {
  const byDomain = new Map<string, SeedOrganisation>();
  for (const country of countries) {
    const faker = await seededFaker(country.locale);
    for (const goal = byDomain.size + country.count; byDomain.size < goal; ) {
      const stem = faker.helpers.arrayElement(country.stems ?? faker.person.lastName().split(" "));
      const city = faker.helpers.arrayElement(country.towns).replace("*", stem);
      const domain = `${ascii(city)}.example`;
      if (!/^\p{L}{4,7}$/u.test(stem) || reserved.test(city) || byDomain.has(domain)) continue;
      byDomain.set(domain, { affiliation: drawAffiliation(faker, country, city, byDomain.size), domain });
    }
  }
  return [...byDomain.values()];
}

/** Publishers tag affiliations to very different depths, and a client must cope with each. */
function drawAffiliation(faker: Faker, country: Country, city: string, index: number): Affiliation {
  const org = faker.helpers.arrayElement(country.institutions).replace("*", city);
  const dept = faker.helpers.arrayElement(departments);
  if (index % 4 === 0) return { raw: `${dept}, ${org}, ${country.name}` };
  const place = { country: country.name, country_code: country.code };
  if (index % 4 !== 1) return { raw: `${org}, ${country.name}`, org, ...place };
  // No British postcode starts with Q.
  const postcode =
    country.code === "GB" ? faker.helpers.fromRegExp("Q[A-H][1-9] [1-9][D-H][P-U]") : faker.location.zipCode();
  const identifier = [{ type: "ROR", id: ror(faker.number.int({ min: 2 ** 29, max: 2 ** 30 - 1 })) }];
  const raw = [dept, org, city, postcode, country.name].join(", ");
  return { raw, org, dept, city, postcode, ...place, identifier };
}

/** A zero, six digits of Crockford's base 32, and an ISO 7064 checksum. */
function ror(number: number): string {
  const digits = [...number.toString(32)].map((digit) => "0123456789abcdefghjkmnpqrstvwxyz"[parseInt(digit, 32)]);
  return `0${digits.join("")}${String(98 - ((number * 100) % 97)).padStart(2, "0")}`;
}

function drawFunder(faker: Faker, index: number): Funder {
  const name = `${faker.person.lastName()} ${faker.helpers.arrayElement(funderKinds)}`;
  const initials = name.replace(/[^A-Z]/g, "");
  return {
    name,
    doi: `https://doi.org/10.5555/funder.${501_100 + index}`,
    grantPrefix: initials + faker.helpers.arrayElement(["/R", "-", "/PG/"]),
  };
}

function ascii(text: string): string {
  return text
    .toLowerCase()
    .normalize("NFD")
    .replace(/[ßłıđø]/g, (letter) => ({ ß: "ss", ł: "l", ı: "i", đ: "d", ø: "o" })[letter] ?? "")
    .replace(/[^a-z]/g, "");
}
