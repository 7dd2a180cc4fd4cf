import { errorPage, errorReply, type Reply } from "../apis/reply.js";
import { files } from "../generated/dashboard-assets.js";
import type { Control } from "../http/control/control.js";
import { originOf } from "../http/origin.js";
import type { HttpRequest } from "../http/request.js";
import type { Runtime } from "../http/runtime.js";
import { InputError } from "../model/errors.js";
import { LimitError } from "../model/limits.js";
import { assetReply } from "./asset.js";
import { download, sample } from "./download.js";
import { accountsPage } from "./pages/accounts.js";
import { controlsPage } from "./pages/controls.js";
import { depositPage, depositUpload, validateUpload } from "./pages/deposit.js";
import { docsPage } from "./pages/docs.js";
import { inboxPage } from "./pages/inbox.js";
import { notificationPage } from "./pages/notification.js";
import { requestsPage } from "./pages/requests.js";
import { uploadsPage } from "./pages/uploads.js";
import { Empty } from "./parts/basics.js";
import { Layout, RouterState } from "./parts/layout.js";
import { type Markup, NotFoundError, type Visit } from "./visit.js";

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  // Swagger UI's stylesheet holds its icons.
  "img-src 'self' data:",
  "connect-src 'self'",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join("; ");

const HEADERS = {
  "content-type": "text/html; charset=utf-8",
  "content-security-policy": CONTENT_SECURITY_POLICY,
  "cache-control": "no-store",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

type Route = (visit: Visit) => Promise<Reply>;

const html = (markup: Markup, status = 200): Reply => ({ status, headers: HEADERS, body: `<!doctype html>${markup}` });

const page =
  (render: (visit: Visit) => Markup | Promise<Markup>): Route =>
  async (visit) =>
    html(await render(visit));

/** The script puts the answer into the page, and reports a refusal as it does those of the control API. */
const upload =
  (render: (visit: Visit) => Promise<Markup>): Route =>
  (visit) =>
    page(render)(visit).catch((error) => {
      if (error instanceof InputError) return errorReply(error instanceof LimitError ? 413 : 400, error.message);
      throw error;
    });

const routes: Record<string, Record<string, Route>> = {
  "/": { GET: page(inboxPage) },
  "/notification": { GET: page(notificationPage) },
  "/download": { GET: download },
  "/deposit": { GET: page(depositPage), POST: upload(depositUpload) },
  "/rehearse": { POST: upload(validateUpload) },
  "/sample": { GET: sample },
  "/uploads": { GET: page(uploadsPage) },
  "/requests": { GET: page(requestsPage) },
  "/accounts": { GET: page(accountsPage) },
  "/controls": { GET: page(controlsPage) },
  "/docs": { GET: page(docsPage) },
  "/state": { GET: page((visit) => <RouterState visit={visit} />) },
};

function problemPage(visit: Visit, error: InputError): Reply {
  const [status, title] = error instanceof NotFoundError ? [404, "Not found"] : [400, "That did not work"];
  const markup = (
    <Layout visit={visit} title={title}>
      <Empty title={error.message}>
        <a href="./">Back to the inbox</a>
      </Empty>
    </Layout>
  );
  return html(markup, status);
}

/** Serves a page or one of its files. It reads the router directly, so looking is never a request to an API. */
export async function serveDashboard(runtime: Runtime, control: Control, request: HttpRequest): Promise<Reply> {
  const url = new URL(request.url);
  if (url.pathname.startsWith("/assets/")) return assetReply(url, files.get(url.pathname.replace("/assets/", "")));
  const methods = routes[url.pathname];
  if (!methods) return errorPage(404, "There is no such page. The dashboard is at /, and the APIs are under /api.");
  const allow = Object.keys(methods).join(", ");
  const route = methods[request.method === "HEAD" ? "GET" : request.method];
  if (!route) return errorPage(405, `This page takes ${allow}. The APIs are under /api.`, { allow });
  const visit = {
    runtime,
    control,
    request,
    query: url.searchParams,
    origin: originOf(request, url, runtime.publicUrl),
  };
  try {
    return await route(visit);
  } catch (error) {
    if (error instanceof InputError) return problemPage(visit, error);
    throw error;
  }
}
