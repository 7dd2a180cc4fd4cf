import type { Child } from "hono/jsx";
import type { Metadata } from "../../model/metadata.js";
import type { Link } from "../../model/notification.js";
import { PUBLISHER_SITE } from "../../seed/plan.js";
import type { Markup } from "../visit.js";
import { Facts, Folded } from "./basics.js";
import { identifiers, People } from "./people.js";

type Text = string | false | undefined;

const joined = (parts: Text[], separator = ", "): string => parts.filter(Boolean).join(separator);

const lines = (items: Child[] = []): Child =>
  items.length > 0 && <Folded kind="lines" most={6} items={items.map((item) => <li>{item}</li>)} />;

/** A publisher's URL is only ever text. The pages that the router invents for seeded articles are its own. */
function linkLine({ type, format, url = "" }: Link): Child {
  const isOwn = new RegExp(`^${PUBLISHER_SITE}/\\w+(/article\\.pdf)?$`).test(url);
  return [isOwn ? <a href={`.${url}`}>{url}</a> : url, " ", <span class="muted">{joined([type, format])}</span>];
}

function publicationFacts(metadata: Metadata): [string, Child][] {
  const { journal = {}, article = {}, publication_date: published = {} } = metadata;
  const { volume, issue } = journal;
  const pages = article.page_range ?? joined([article.start_page, article.end_page], "–");
  const date = published.date ?? joined([published.year, published.month, published.day], "-");
  const place = [volume && `volume ${volume}`, issue && `issue ${issue}`, pages && `pages ${pages}`, article.e_num];
  return [
    ["Subtitle", lines(article.subtitle)],
    ["Identifiers", identifiers(article.identifier)],
    ["Journal", joined([journal.title ?? journal.abbrev_title ?? journal.source_name, ...place])],
    ["Journal ids", identifiers(journal.identifier)],
    ["Publisher", journal.publisher?.join(", ")],
    [
      "Type",
      joined([article.type, article.version, metadata.publication_status, metadata.peer_reviewed && "peer reviewed"]),
    ],
    ["Language", article.language?.join(", ")],
    ["Published", joined([date, published.season, published.publication_format])],
    ["Accepted", metadata.accepted_date],
    ["History", metadata.history_date?.map(({ date_type, date }) => joined([date_type, date], " ")).join(", ")],
    ["Subjects", article.subject?.join("; ")],
  ];
}

function termsFacts({ license_ref, embargo = {}, free2read, funding }: Metadata): [string, Child][] {
  const span = ({ start, end }: { start?: string; end?: string }): string =>
    joined([start && `from ${start}`, end && `until ${end}`], " ");
  const licences = license_ref?.map((one) => [
    joined([one.title ?? one.type, span(one)]),
    <div class="muted">{one.url}</div>,
  ]);
  const funders = funding?.map(({ name, grant_numbers = [], identifier }) => [
    joined([name, grant_numbers.join(", ")], ": "),
    <div class="muted">{identifiers(identifier)}</div>,
  ]);
  return [
    ["Licence", lines(licences)],
    ["Embargo", joined([embargo.duration && `${embargo.duration} months`, span(embargo)])],
    ["Free to read", free2read && (span(free2read) || "yes")],
    ["Funding", lines(funders)],
  ];
}

const Prose = ({ title, text }: { title: string; text?: string }): Markup | null =>
  text ? (
    <section>
      <h2>{title}</h2>
      <p class="prose">{text}</p>
    </section>
  ) : null;

export const ArticleMetadata = ({ metadata, links }: { metadata: Metadata; links?: Link[] }): Markup => (
  <div class="metadata">
    <People title="Authors" people={metadata.author} />
    <section>
      <h2>Article</h2>
      <Facts of={[...publicationFacts(metadata), ...termsFacts(metadata), ["Links", lines(links?.map(linkLine))]]} />
    </section>
    <Prose title="Abstract" text={metadata.article?.abstract} />
    <People title="Other contributors" people={metadata.contributor} />
    <Prose title="Acknowledgements" text={metadata.ack} />
  </div>
);
