import type { Upload } from "../../http/control/control.js";
import type { Finding } from "../../model/errors.js";
import { Command, Empty, Folded, Time } from "../parts/basics.js";
import { readFilters, searchFor } from "../parts/filters.js";
import { Findings, withFields } from "../parts/findings.js";
import { Layout } from "../parts/layout.js";
import { Paged, pageOf } from "../parts/paged.js";
import { StatusBadge } from "../parts/status.js";
import { href, type Markup, notificationHref, pageNumber, type Visit } from "../visit.js";
import { counted, fileSize, number, shortened } from "../wording.js";

const PAGE_SIZE = 20;
const MOST_ITEMS = 100;

const TONES: Record<Upload["status"], string> = {
  deposited: "good",
  "partly-deposited": "warn",
  refused: "bad",
  "broken-off": "bad",
  waiting: "queued",
};

const inWords = (status: string): string => status.replace("-", " ");

const asFindings = (messages: string[]): Finding[] => messages.map((message) => ({ message }));

const TheRest = ({ of }: { of: unknown[] }): Markup | null =>
  of.length > MOST_ITEMS ? (
    <p class="muted">
      <code>GET /_fake/uploads</code> has the other {number(of.length - MOST_ITEMS)}.
    </p>
  ) : null;

function Article({ visit, article }: { visit: Visit; article: Upload["articles"][number] }): Markup {
  const { file, files, title, doi, repositories, notes, errors, issues } = article;
  const notification = visit.runtime.state.find("deepgreen", article.notification ?? "");
  const recipients = notification?.routing && `to ${repositories.join(", ") || "nobody"}`;
  return (
    <li>
      {notification ? (
        <p>
          <StatusBadge visit={visit} notification={notification} />{" "}
          <a href={notificationHref(visit, notification)} dir="auto">
            {shortened(title ?? "Untitled", 300)}
          </a>
        </p>
      ) : (
        <p>
          <span class="badge bad">refused</span> {file}
        </p>
      )}
      <p class="muted">{[notification && file, doi, recipients].filter(Boolean).join(" · ")}</p>
      {notes.length > 0 && <Folded kind="notes" most={4} items={notes.map((note) => <li>{withFields(note)}</li>)} />}
      <Findings kind="error" findings={asFindings(errors)} />
      <Findings kind="warning" findings={asFindings(issues)} />
      {files.length > 0 && (
        <details class="more">
          <summary>{counted(files.length, "file")} in its package</summary>
          <ul class="lines">
            {files.slice(0, MOST_ITEMS).map((name) => (
              <li>{name}</li>
            ))}
          </ul>
          <TheRest of={files} />
        </details>
      )}
    </li>
  );
}

function Lost({ lost }: Pick<Upload, "lost">): Markup {
  const items = lost.slice(0, MOST_ITEMS).map(({ file, reason }) => (
    <li>
      {!reason.includes(file) && `${file}: `}
      {reason}
    </li>
  ));
  return (
    <section class="findings error">
      <h3>
        Lost <span class="count">{number(lost.length)}</span>
      </h3>
      <Folded kind="bullets" most={6} items={items} />
      <TheRest of={lost} />
    </section>
  );
}

function UploadCard({ visit, upload, place }: { visit: Visit; upload: Upload; place: number }): Markup {
  const { publisher, name, size, time, status, errors, issues, lost, articles } = upload;
  const items = articles.slice(0, MOST_ITEMS).map((article) => <Article visit={visit} article={article} />);
  return (
    <article id={`upload-${place}`} class="card stack upload">
      <div class="row spread">
        <h2>
          <span class={`badge ${TONES[status]}`}>{inWords(status)}</span> {name}
        </h2>
        <span class="muted">
          {fileSize(size)} from {publisher} · <Time of={time} />
        </span>
      </div>
      <Findings kind="error" findings={asFindings(errors)} />
      {lost.length > 0 && <Lost lost={lost} />}
      {status === "waiting" ? <p>{issues.join(" ")}</p> : <Findings kind="warning" findings={asFindings(issues)} />}
      {items.length > 0 && <Folded kind="articles" most={5} items={items} />}
      <TheRest of={articles} />
    </article>
  );
}

const NoUploads = (): Markup => (
  <Empty title="No uploads yet">
    <p>Start the router with an SFTP port. It then prints the command with which a publisher signs in.</p>
    <Command text="fakerouter serve --sftp-port 2222" />
  </Empty>
);

export function uploadsPage(visit: Visit): Markup {
  const { control, runtime } = visit;
  const publishers = runtime.state.accounts.all().flatMap(({ id, role }) => (role === "publisher" ? id : []));
  const { filter, form } = readFilters(visit, "Search file names, titles and DOIs", {
    status: { label: "Status", any: "Any status", values: Object.keys(TONES), titleOf: inWords },
    publisher: { label: "Publisher", any: "Any publisher", values: publishers },
  });
  const hasWords = searchFor(filter.q);
  const fits = ({ name, status, publisher, articles }: Upload): boolean =>
    (filter.status ?? status) === status &&
    (filter.publisher ?? publisher) === publisher &&
    hasWords([name, ...articles.flatMap(({ file, title, doi, notification }) => [file, title, doi, notification])]);
  const all = control.uploads();
  const found = [...all.entries()].filter(([, upload]) => fits(upload)).reverse();
  return (
    <Layout visit={visit} title="Uploads" section="uploads" live>
      <p class="lead">
        What became of each upload by SFTP. DeepGreen's real intake would tell a publisher none of this.
      </p>
      {form}
      <div id="results" class="results" data-live>
        {all.length === 0 && <NoUploads />}
        {all.length > 0 && found.length === 0 && (
          <Empty title="No upload fits">
            <a href={href("uploads")}>Show everything</a>
          </Empty>
        )}
        <Paged
          path="uploads"
          filter={filter}
          found={pageOf(found, pageNumber(visit), PAGE_SIZE)}
          show={(shown) => shown.map(([place, upload]) => <UploadCard visit={visit} upload={upload} place={place} />)}
        />
      </div>
    </Layout>
  );
}
