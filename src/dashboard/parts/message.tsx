import type { Child } from "hono/jsx";
import type { Markup } from "../visit.js";

interface MessageProps {
  title: Child;
  headers?: Record<string, string>;
  body?: string;
  children?: Child;
}

/** What was kept of an HTTP request or answer. */
export const Message = ({ title, headers = {}, body, children }: MessageProps): Markup => (
  <div class="panel message">
    <p class="panel-head">{title}</p>
    {Object.keys(headers).length > 0 && (
      <pre>
        {Object.entries(headers).map(([name, value]) => [<span class="json-key">{name}:</span>, ` ${value}\n`])}
      </pre>
    )}
    {/* A parser drops a line break that comes straight after <pre>. */}
    {body && (
      <pre tabindex={0}>
        <code>{body}</code>
      </pre>
    )}
    {children}
  </div>
);
