import { versions } from "../apis/versions.js";
import { routerOf } from "../create-router.js";
import { createRuntime } from "../create-runtime.js";
import type { Fault } from "../http/faults.js";
import type { Runtime } from "../http/runtime.js";
import type { Account } from "../model/config.js";
import { InputError } from "../model/errors.js";
import type { ApiName } from "../model/services.js";
import { DAY, SECOND, startOfDay } from "../model/time.js";
import { writePdf } from "../packages/write-pdf.js";
import type { RouterOptions } from "../router-options.js";
import { callOf } from "./call.js";
import { hasQuirk, type Role, type Scenario, type Script } from "./scenario.js";
import { type Article, ordinary, type Stocked, type Supplier, stock } from "./stock.js";

function accountFor({ state }: Runtime, role: Role): Account {
  const account = state.accounts.all().find((one) => one.role === role && one.enabled);
  if (account) return account;
  throw new InputError(`A scenario needs a ${role} that is switched on. Add one to the configuration's accounts.`);
}

/** A fresh router that plays one scenario, on whichever API the client turns to. It has no socket. */
export class Stage {
  readonly runtime: Runtime;
  /** The account that the client acts as. */
  readonly account: Account;
  feed: Stocked[] = [];
  private readonly serve: (request: Request) => Promise<Response>;
  private script?: Script;
  private pageSize?: number;
  private stocking: Promise<unknown> = Promise.resolve();

  constructor(
    readonly scenario: Scenario,
    options: RouterOptions,
    private readonly otherOrigin: string,
  ) {
    const now = new Date(Math.floor(Date.now() / SECOND) * SECOND);
    this.runtime = createRuntime({ ...options, count: 0, now, routing: "manual" });
    this.serve = routerOf(this.runtime).fetch;
    this.account = accountFor(this.runtime, scenario.role);
    this.script = scenario.script?.();
  }

  /** Finds out before a client starts whether the configuration lets articles reach the repository. */
  async rehearse(api: ApiName): Promise<void> {
    if (!this.scenario.feed) return;
    const [routed] = await stock(this.supplier(), api, ordinary(1), { start: Date.now(), late: false });
    this.runtime.state.reset();
    this.runtime.journal.clear();
    if (routed) return;
    throw new InputError(
      `A scenario's articles do not reach "${this.account.id}". Give it a name in match.name_variants, and for ` +
        "DeepGreen as deployed a licence for the ISSN 1111-1119.",
    );
  }

  /** Answers as the router. */
  async fetch(request: Request, at = performance.now()): Promise<Response> {
    const call = callOf(request);
    const { api } = call;
    if (call.url.pathname === "/_fake/reset") return this.reset(request);
    if (!api) return this.serve(request);
    await this.inTurn(() => (call.kind === "feed" ? this.open(api, request) : undefined));
    const answer = (sent = request): Promise<Response> => this.serve(sent);
    const scripted = await this.script?.({
      ...call,
      request,
      at,
      feed: this.feed,
      pageSize: this.pageSize ?? versions[api].largestPageSize,
      otherOrigin: this.otherOrigin,
      answer,
      fail: (fault) => this.fail(request, fault),
      add: (articles) => this.inTurn(() => this.add(api, articles, this.runtime.state.clock.now() + SECOND, true)),
    });
    const response = scripted ?? (await answer());
    if (call.kind === "deposit" || call.kind === "list") this.runtime.state.routeAll();
    return response;
  }

  /** Answers as the other origin: a publisher's site, and a file store that needs no key. */
  async fetchElsewhere(request: Request): Promise<Response> {
    const { state } = this.runtime;
    const { pathname } = new URL(request.url);
    const notification = state.findAnywhere(/^\/store\/([^/]+)\//.exec(pathname)?.[1] ?? "");
    const isArticle = pathname === "/publisher/article.pdf";
    const bytes = isArticle
      ? writePdf({ title: "A sample article", lines: [] })
      : notification && (await state.packageOf(notification));
    if (!bytes) return new Response(null, { status: 404 });
    const type = isArticle ? "application/pdf" : "application/zip";
    const headers = { "content-type": type, "content-length": `${bytes.length}` };
    return new Response(request.method === "HEAD" ? null : new Uint8Array(bytes), { headers });
  }

  /** Stocking moves the clock, so nothing else may use the router meanwhile. */
  private inTurn(step: () => Promise<void> | undefined): Promise<void> {
    const done = this.stocking.then(step);
    this.stocking = done.catch(() => {});
    return done;
  }

  /** Fills the feed to suit the first request for it that the router accepts. */
  private async open(api: ApiName, { url, headers }: Request): Promise<void> {
    const { scenario, runtime } = this;
    if (!scenario.feed || this.pageSize !== undefined) return;
    // The router's echo says how it reads the parameters, whatever its quirks.
    const trial = await this.serve(new Request(url, { headers }));
    if (trial.ok) {
      const echo = (await trial.json()) as { since: string; pageSize: number };
      // A page of one is usually a way to learn `total`, and says nothing of the size that comes next.
      this.pageSize = echo.pageSize > 1 ? echo.pageSize : versions[api].largestPageSize;
      const articles = scenario.feed(this.pageSize);
      const now = runtime.state.clock.now();
      const since = Math.min(Date.parse(echo.since) || 0, now + DAY);
      const goesByDay = hasQuirk(api, runtime.quirks, "since-by-day");
      const earliest = goesByDay ? startOfDay(since + DAY - 1) : since;
      await this.add(api, articles, Math.max(earliest, now - articles.length * SECOND), false);
    }
    runtime.journal.clear();
  }

  private async add(api: ApiName, articles: Article[], start: number, late: boolean): Promise<void> {
    this.feed.push(...(await stock(this.supplier(), api, articles, { start, late })));
  }

  /** The router picks a request's fault before it first waits, so no other request can meet this one. */
  private async fail(request: Request, fault: Fault): Promise<Response> {
    const { id } = this.runtime.faults.add(fault);
    const response = this.serve(request);
    this.runtime.faults.clear(id);
    return response;
  }

  private async reset(request: Request): Promise<Response> {
    const response = await this.serve(request);
    if (response.ok && request.method === "POST") {
      this.feed = [];
      this.pageSize = undefined;
      this.script = this.scenario.script?.();
    }
    return response;
  }

  private supplier(): Supplier {
    const { runtime, account: repository, otherOrigin } = this;
    return { runtime, fetch: this.serve, publisher: accountFor(runtime, "publisher"), repository, otherOrigin };
  }
}
