import { html } from './markup.ts';

export const STYLE = html`<style>
:root {
  color-scheme: light dark;
  --paper: #fff; --panel: #f5f6f8; --ink: #1b2029; --faint: #5a6473; --rule: #dde1e7; --line: #2458c6;
  --good: #13693a; --good-wash: #e5f4ea; --bad: #b01e24; --bad-wash: #fdeaea; --open: #7d5200; --open-wash: #fdf2d6;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --paper: #14171c; --panel: #1d222a; --ink: #e5e8ed; --faint: #9ba5b4; --rule: #323a46; --line: #82abff;
    --good: #74d69b; --good-wash: #15301f; --bad: #ff9a9a; --bad-wash: #3b1a1c; --open: #f0c566; --open-wash: #362b10;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 62rem; margin: 0 auto; padding: 2.5rem 1.25rem 4rem; background: var(--paper); color: var(--ink);
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", sans-serif; overflow-wrap: break-word;
}
h1 { margin: 0 0 1rem; font-size: 2rem; line-height: 1.2; }
h2 { margin: 2.75rem 0 .75rem; padding-bottom: .35rem; border-bottom: 1px solid var(--rule); font-size: 1.25rem; }
h3 { margin: 1.5rem 0 .5rem; font-size: 1rem; }
p { margin: .5rem 0; }
a { color: var(--line); }
nav { display: flex; flex-wrap: wrap; gap: .25rem 1.25rem; margin-top: 1.25rem; }
code, pre { font: 13px/1.5 ui-monospace, "SF Mono", Menlo, Consolas, monospace; overflow-wrap: anywhere; }
pre { margin: .5rem 0; padding: .75rem 1rem; border-radius: 6px; background: var(--panel); white-space: pre-wrap; }
dl { display: grid; grid-template-columns: minmax(6rem, 9.5rem) minmax(0, 1fr); gap: .2rem 1rem; margin: .75rem 0; }
dt, th, .faint { color: var(--faint); }
dd { margin: 0; }
.scroll { overflow-x: auto; }
table { min-width: min(100%, 28rem); margin: .5rem 0; border-collapse: collapse; font-size: 14px; }
th, td { padding: .3rem 1.25rem .3rem 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: baseline; }
th { font-weight: 500; }
th:last-child, td:last-child { padding-right: 0; }
td code { white-space: nowrap; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
details { margin: .5rem 0; }
summary { color: var(--line); cursor: pointer; }
.passed { --tone: var(--good); --wash: var(--good-wash); }
.failed { --tone: var(--bad); --wash: var(--bad-wash); }
.incomplete, .not-made { --tone: var(--open); --wash: var(--open-wash); }
.not-applicable { --tone: var(--faint); --wash: var(--panel); }
.verdict { margin: 0 0 1.25rem; padding: .8rem 1.1rem; border-left: 4px solid var(--tone); background: var(--wash); }
.verdict strong { display: block; color: var(--tone); font-size: 1.15rem; }
.badge { padding: .1rem .55rem; border-radius: 1rem; background: var(--wash); color: var(--tone); font-size: 13px; font-weight: 600; white-space: nowrap; }
.check { display: grid; grid-template-columns: 7.5rem 7.5rem minmax(0, 1fr); gap: .25rem .75rem; padding: .6rem 0; align-items: baseline; }
.check + .check { border-top: 1px solid var(--rule); }
.check h3, .check p { margin: 0; font-size: inherit; }
.check dl { grid-template-columns: 5rem minmax(0, 1fr); margin: .5rem 0; padding: .5rem .75rem; border-radius: 6px; background: var(--bad-wash); }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 21rem), 1fr)); gap: 1.25rem 2rem; }
figure { margin: 0; }
figcaption { font-weight: 600; }
figcaption span { font-weight: 400; }
svg { display: block; width: 100%; height: auto; }
svg text { fill: var(--faint); font-size: 12px; }
.grid { stroke: var(--rule); }
.series { fill: none; stroke: var(--line); stroke-width: 1.75; stroke-linejoin: round; }
.dot { fill: var(--line); }
.goal { stroke: var(--good); stroke-dasharray: 5 4; }
.branch { stroke: var(--open); stroke-dasharray: 2 3; }
@media (max-width: 40rem) {
  .check { grid-template-columns: 1fr auto; }
  .check > div { grid-column: 1 / -1; }
  dl { grid-template-columns: 6rem minmax(0, 1fr); }
}
@media print {
  body { max-width: none; padding: 0; print-color-adjust: exact; }
  nav { display: none; }
  details::details-content { content-visibility: visible; }
  h2, h3 { break-after: avoid; }
  figure, tr, .check { break-inside: avoid; }
}
</style>`;
