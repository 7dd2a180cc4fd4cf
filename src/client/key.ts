/** Decides where an API key may go. */
export class Key {
  // Private to the runtime, so that logging a client does not print it.
  readonly #value: string;

  constructor(
    value: string | undefined,
    private readonly origin: string,
  ) {
    this.#value = value ?? "";
  }

  /** The URL with the key if it is the router's; otherwise without it, even where a redirect has copied it in. */
  address(target: URL): URL {
    const url = new URL(target);
    if (!this.#value) return url;
    if (url.origin === this.origin) url.searchParams.set("api_key", this.#value);
    else {
      // The rest of the query stays byte for byte, since it may be signed.
      const holdsKey = (pair: string): boolean => this.hide(pair) !== pair;
      const pairs = url.search.slice(1).split("&");
      url.search = pairs.filter((pair) => !holdsKey(pair)).join("&");
    }
    return url;
  }

  /** Real routers repeat the key in their error messages, and some HTTP libraries repeat the URL. */
  hide(text: string): string {
    const key = this.#value;
    if (!key) return text;
    const spellings = [key, encodeURIComponent(key), `${new URLSearchParams({ "": key })}`.slice(1)];
    return [...new Set(spellings)].reduce((rest, spelling) => rest.replaceAll(spelling, "[key]"), text);
  }
}
