import { pools } from "../generated/pools.js";
import type { Affiliation, Identifier, Person } from "../model/metadata.js";
import type { SeedOrganisation } from "./pool-types.js";
import { hashText, type Random } from "./random.js";

/** The clues by which an author is matched to a repository. */
export interface LocalAuthor {
  organisation?: string;
  domain?: string;
  postcode?: string;
  orcid?: string;
  email?: string;
  orgId?: Identifier;
}

interface Researcher {
  name: Person["name"];
  mailbox: string;
  orcid: Identifier;
}

/** The first few of the pool are kept for authors known by ORCID or address, who have one name in every article. */
const RESERVED = 100;
const AUTHOR_COUNTS = [1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6, 8, 12];
const independent: Affiliation = { raw: "Independent researcher" };

const unpacked: (Researcher | undefined)[] = new Array(pools.people.length);

function researcher(index: number): Researcher {
  unpacked[index] ??= unpack(pools.people[index] as string);
  return unpacked[index];
}

function unpack(entry: string): Researcher {
  const [firstname, surname, mailbox, id] = entry.split("|") as [string, string, string, string];
  return { name: { firstname, surname, fullname: `${surname}, ${firstname}` }, mailbox, orcid: { type: "orcid", id } };
}

/** Chooses the people of one article, none of them twice. */
export class Cast {
  private position: number;
  private reserved: number[] | undefined;

  constructor(
    private readonly random: Random,
    private readonly organisations: SeedOrganisation[],
  ) {
    this.position = random.below(pools.people.length);
  }

  authors(locals: LocalAuthor[], groupName: string): Person[] {
    const { random } = this;
    const count = Math.max(random.pick(AUTHOR_COUNTS), locals.length);
    const corresponding = random.percent(60) ? 0 : count - 1;
    const firstLocal = random.below(count - locals.length + 1);
    const authors: Person[] = [];
    for (let place = 0; place < count; place++) {
      const type = place === corresponding ? "corresp" : "author";
      const local = place >= firstLocal ? locals[place - firstLocal] : undefined;
      authors.push(local ? this.localAuthor(type, local) : this.person(type));
    }
    if (this.organisations.length > 0 && random.percent(4)) authors.push(this.group(groupName));
    return authors;
  }

  person(type: string): Person {
    const index = this.next();
    const { name, mailbox, orcid } = researcher(index);
    const home = this.employer(index);
    if (!home) return { type, name, identifier: [orcid], affiliations: [independent] };
    const affiliations = [home.affiliation];
    if (this.organisations.length > 1 && this.random.percent(8)) {
      affiliations.push((this.employer(index + 1) as SeedOrganisation).affiliation);
    }
    if (type !== "corresp" && this.random.percent(75)) return { type, name, identifier: [orcid], affiliations };
    const email = { type: "email", id: `${mailbox}@${home.domain}` };
    return { type, name, identifier: type === "corresp" ? [orcid, email] : [email], affiliations };
  }

  private localAuthor(type: string, clues: LocalAuthor): Person {
    const identity = clues.orcid ?? clues.email;
    const index = identity ? this.reserve(identity) : this.next();
    const { name, mailbox, orcid } = researcher(index);
    const identifier = [clues.orcid ? { type: "orcid", id: clues.orcid } : orcid];
    if (clues.email) identifier.push({ type: "email", id: clues.email });
    if (clues.domain) identifier.push({ type: "email", id: `${mailbox}@${clues.domain}` });
    const affiliation = localAffiliation(clues) ?? this.employer(index)?.affiliation ?? independent;
    return { type, name, identifier, affiliations: [affiliation] };
  }

  private group(name: string): Person {
    const { affiliation, domain } = this.random.pick(this.organisations);
    const identifier = [{ type: "email", id: `consortium@${domain}` }];
    return { type: "author", organisation_name: name, identifier, affiliations: [affiliation] };
  }

  /** A researcher keeps the same employer from one article to the next. */
  private employer(index: number): SeedOrganisation | undefined {
    return this.organisations.length > 0 ? this.organisations[index % this.organisations.length] : undefined;
  }

  private reserve(identity: string): number {
    const index = hashText(identity) % RESERVED;
    this.reserved ??= [];
    if (this.reserved.includes(index)) return this.next();
    this.reserved.push(index);
    return index;
  }

  private next(): number {
    this.position += this.random.between(1, 20);
    return RESERVED + (this.position % (pools.people.length - RESERVED));
  }
}

function localAffiliation({ organisation, postcode, orgId }: LocalAuthor): Affiliation | undefined {
  if (!organisation && !postcode && !orgId) return undefined;
  const place = organisation ?? "Research Office";
  return { raw: postcode ? `${place}, ${postcode}` : place, org: organisation, postcode, identifier: orgId && [orgId] };
}
