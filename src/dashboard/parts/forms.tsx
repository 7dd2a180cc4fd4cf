import type { Child, JSX } from "hono/jsx";
import type { Markup } from "../visit.js";

export type Option = string | [value: string, title: string];

interface SelectProps {
  name: string;
  label: string;
  options: Option[];
  value?: string;
  /** For a filter, whose options say what it is. */
  hideLabel?: boolean;
}

export const Select = ({ name, label, options, value, hideLabel }: SelectProps): Markup => (
  <label class="field">
    <span class={hideLabel ? "unseen" : undefined}>{label}</span>
    <select name={name}>
      {options.map((option) => {
        const [key, title] = typeof option === "string" ? [option, option] : option;
        return (
          <option value={key} selected={key === value}>
            {title}
          </option>
        );
      })}
    </select>
  </label>
);

type FieldProps = JSX.IntrinsicElements["input"] & { label: string; kind?: string };

export const Field = ({ label, kind = "", ...input }: FieldProps): Markup => (
  <label class={`field ${kind}`}>
    <span>{label}</span>
    <input {...input} />
  </label>
);

interface ActionProps {
  /** A route of the control API, to which the script sends the form's fields as JSON. */
  route: string;
  method?: "POST" | "DELETE";
  /** What to say once it has worked. */
  done?: string;
  confirm?: string;
  children: Child;
}

export const Action = ({ route, method = "POST", done, confirm, children }: ActionProps): Markup => (
  <form class="action" action={`./_fake/${route}`} data-method={method} data-done={done} data-confirm={confirm}>
    {children}
    <output />
  </form>
);

export const RouteNow = ({ done }: Pick<ActionProps, "done">): Markup => (
  <Action route="route" done={done}>
    <button type="submit">Route now</button>
  </Action>
);
