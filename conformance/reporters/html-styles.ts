export const styles = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --well: #f1f3f5; --line: #dde1e6; --text: #1b1f24; --soft: #59636e; --link: #0a5cc2;
  --red: #c4222c; --amber: #8f5f00; --green: #17743a; --blue: #2a63ad;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #101317; --card: #181c22; --well: #0d1014; --line: #2e353e; --text: #e6e9ed; --soft: #9aa4b0; --link: #79b4ff;
    --red: #ff7b76; --amber: #e3b341; --green: #56c878; --blue: #86b6f5;
  }
}
* { box-sizing: border-box; }
body {
  --tone: var(--soft);
  max-width: 72rem; margin: 0 auto; padding: 2rem 1rem 4rem; background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
.fail, .fixed, .failed, .empty { --tone: var(--red); }
.warn, .incomplete { --tone: var(--amber); }
.pass, .passed { --tone: var(--green); }
.known { --tone: var(--blue); }
h1 { margin: 0; font-size: 1.5rem; line-height: 1.25; }
h2 { margin: 2rem 0 .6rem; font-size: 1.1rem; }
h3 { margin: 0 0 .2rem; color: var(--soft); font-size: .8rem; font-weight: 600; }
a { color: var(--link); }
code, pre { font: .87em/1.5 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
.run { margin: .3rem 0 0; color: var(--soft); font-size: .87rem; }
.verdict { margin: .4rem 0 1rem; color: var(--soft); }
.verdict b { color: var(--tone); font-size: 1.15rem; }
.bar { display: flex; gap: 2px; height: .5rem; overflow: hidden; border-radius: .25rem; }
.bar i { min-width: 4px; background: var(--tone); }
nav { display: flex; flex-wrap: wrap; gap: .5rem; margin-top: 1rem; }
nav a {
  padding: .35rem .8rem; border: 1px solid var(--line); border-radius: .4rem; background: var(--card);
  color: inherit; text-decoration: none;
}
nav a:hover, summary:hover { background: var(--well); }
nav b { color: var(--tone); }
.rows { overflow: hidden; border: 1px solid var(--line); border-radius: .5rem; background: var(--card); }
details + details { border-top: 1px solid var(--line); }
summary { display: flex; gap: .75rem; align-items: baseline; padding: .55rem .9rem; cursor: pointer; outline-offset: -2px; }
summary::-webkit-details-marker { display: none; }
summary::after { content: "+"; margin-left: auto; color: var(--soft); }
[open] > summary::after { content: "\\2212"; }
.badge {
  flex: none; width: 3.6rem; border-radius: .25rem; background: color-mix(in srgb, var(--tone) 14%, transparent);
  color: var(--tone); font-size: .72rem; font-weight: 700; line-height: 1.9; text-align: center; text-transform: uppercase;
}
.id { font-weight: 600; }
small, .note, .number, dt { color: var(--soft); }
.says, .note { display: block; }
.note { font-style: italic; }
.number { flex: none; width: 2rem; text-align: right; font-variant-numeric: tabular-nums; }
.logged summary { padding-block: .3rem; }
.body { padding: .1rem .9rem 1rem 5.25rem; scroll-margin-top: 4rem; }
dl { display: grid; grid-template-columns: 5.5rem minmax(0, 1fr); gap: .2rem .75rem; margin: 0; }
dd { margin: 0; white-space: pre-line; }
.exchange { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: .6rem; margin-top: .8rem; }
.exchange > div { display: flex; flex-direction: column; }
pre {
  flex: 1 1 auto; max-height: 22rem; margin: 0; padding: .55rem .7rem; overflow: auto; border-radius: .35rem;
  background: var(--well); font-size: .78rem; white-space: pre-wrap;
}
.curl { grid-column: 1 / -1; }
.curl pre { max-height: 4.7rem; user-select: all; }
@media (max-width: 44rem) {
  .body { padding-left: .9rem; }
  .exchange { grid-template-columns: minmax(0, 1fr); }
}
`;
