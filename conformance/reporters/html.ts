import { html, raw } from "hono/html";
import { type Exchange, isFault, type Outcome, outcomeOf, type Report, type Result, summarise } from "../report.js";
import { styles } from "./html-styles.js";
import { indentJson } from "./indent-json.js";
import { printable } from "./printable.js";
import { explanation, runLine, summaryLine, withOutcome } from "./wording.js";

type Markup = ReturnType<typeof html>;

const headings: Record<Outcome, string> = {
  fail: "Failed",
  fixed: "Fixed, but still in the baseline",
  warn: "Warned",
  known: "Known",
  skip: "Skipped",
  pass: "Passed",
};

/** The report as one page that needs no script and no network. */
export function htmlReport(report: Report): string {
  const { verdict, counts } = summarise(report);
  const outcomes = (Object.keys(headings) as Outcome[]).filter((outcome) => counts[outcome] > 0);
  const [word, tally] = summaryLine(report).split(": ");
  const log = report.exchanges ?? [];
  const page = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${report.title}</title>
<style>${raw(styles)}</style>
</head>
<body>
<header>
<h1>${report.title}</h1>
<p class="run">${runLine(report)}</p>
<p class="verdict ${verdict}"><b>${word}:</b> ${tally}</p>
<div class="bar" aria-hidden="true">${outcomes.map((name) => html`<i class="${name}" style="flex: ${counts[name]}"></i>`)}</div>
<nav>
${outcomes.map((name) => html`<a class="${name}" href="#${name}"><b>${counts[name]}</b> ${headings[name]}</a>`)}
${log.length > 0 && html`<a href="#exchanges"><b>${log.length}</b> Exchanges</a>`}
</nav>
</header>
<main>
${outcomes.map((name) =>
  section(
    name,
    headings[name],
    withOutcome(report, name).map((one) => result(one, log)),
  ),
)}
${log.length > 0 && section("exchanges", "Exchanges, in order", log.map(logged))}
</main>
</body>
</html>
`;
  return printable(String(page));
}

function section(id: string, heading: string, rows: Markup[]): Markup {
  return html`<section id="${id}"><h2>${heading}</h2><div class="rows">${rows}</div></section>`;
}

function result(one: Result, log: Exchange[]): Markup {
  const outcome = outcomeOf(one);
  const { note, sourceUrl, ...rest } = one;
  const shown = (label: string, text: string): unknown =>
    label === "Source" && sourceUrl ? html`<a href="${sourceUrl}" rel="noreferrer">${text}</a>` : withCode(text);
  // Many results share their exchanges, so only a fault's are written out twice.
  const linked = isFault(one) ? [] : one.exchanges.filter((exchange) => log.includes(exchange));
  const inline = one.exchanges.filter((exchange) => !linked.includes(exchange));
  const link = (exchange: Exchange): Markup =>
    html`<a href="#exchange-${log.indexOf(exchange) + 1}" title="${requestLine(exchange)}">${log.indexOf(exchange) + 1}</a> `;
  return html`<details class="${outcome}" ${["fail", "fixed", "warn"].includes(outcome) && "open"}>
<summary><span class="badge">${outcome}</span><span class="what"><code class="id">${one.id}</code> <small>${one.level}</small>
<span class="says">${withCode(one.says)}</span>${note && html`<span class="note">${withCode(note)}</span>`}</span></summary>
<div class="body"><dl>
${explanation(rest).map(([label, text]) => html`<dt>${label}</dt><dd>${shown(label, text)}</dd>`)}
${linked.length > 0 && html`<dt>Exchanges</dt><dd>${linked.map(link)}</dd>`}
</dl>${inline.map(messages)}</div>
</details>`;
}

function logged(exchange: Exchange, index: number): Markup {
  // A link to something inside a closed <details> opens it.
  return html`<details class="logged">
<summary><span class="number">${index + 1}</span><span class="badge">${exchange.response?.status ?? "none"}</span><code>${requestLine(exchange)}</code></summary>
<div class="body" id="exchange-${index + 1}">${messages(exchange)}</div>
</details>`;
}

function messages(exchange: Exchange): Markup {
  const { request, response, curl } = exchange;
  const message = (firstLine: string, { headers = {}, body }: Omit<Exchange["request"], "method" | "url">): Markup =>
    html`<pre><b>${firstLine}</b>${Object.entries(headers).map(([name, value]) => `\n${name}: ${value}`)}${body && `\n\n${formatted(body)}`}</pre>`;
  return html`<div class="exchange">
<div><h3>Request</h3>${message(requestLine(exchange), request)}</div>
<div><h3>Response</h3>${message(`${response?.status ?? "No answer"}${response?.url ? `, from ${response.url}` : ""}`, response ?? {})}</div>
${curl && html`<div class="curl"><h3>Repeat it</h3><pre>${curl}</pre></div>`}
</div>`;
}

/** JSON is indented, whether it is the whole body or a part of a multipart one. */
function formatted(body: string): string {
  const pieces = body.startsWith("--") ? body.split("\r\n") : [body];
  return pieces.map(indentJson).join("\n").replaceAll("\r\n", "\n");
}

const requestLine = ({ request }: Exchange): string => `${request.method} ${request.url}`;

function withCode(text: string): (string | Markup)[] {
  return text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? html`<code>${piece}</code>` : piece));
}
