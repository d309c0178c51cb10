// The page has no script and loads nothing. Every name in it is escaped by mustache.

const STYLE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f6f7f9, #14171c); --card: light-dark(#fff, #1d2128);
  --text: light-dark(#1c2330, #e4e8ee); --quiet: light-dark(#5b6575, #9aa4b3);
  --line: light-dark(#e1e5eb, #313844);
  --good: light-dark(#17703c, #6fd397); --good-fill: light-dark(#dcf3e4, #1c3a29);
  --bad: light-dark(#b3261e, #ff9d94); --bad-fill: light-dark(#fdeceb, #412422);
  --odd: light-dark(#7d5200, #f0c261); --odd-fill: light-dark(#fdefcb, #42351a);
}
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.45 system-ui, sans-serif }
main { max-width: 1200px; margin: auto; padding: 28px 24px }
h1 { margin: 0; font-size: 24px }
h1 small { margin-left: 8px; color: var(--quiet); font-size: 15px; font-weight: 400; overflow-wrap: anywhere }
p, summary, thead, .quiet { color: var(--quiet); font-size: 13px }
code, .chip { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace }
.totals { display: flex; flex-wrap: wrap; gap: 14px; margin: 18px 0 }
.totals > div, .sheet { background: var(--card); border: 1px solid var(--line); border-radius: 8px }
.totals > div { flex: 1 1 220px; padding: 12px 16px 16px }
.totals b { margin-right: 6px; font-size: 26px }
.bar { height: 6px; margin-top: 5px; border-radius: 3px; background: var(--line); overflow: hidden }
.bar div { height: 100%; background: var(--good) }
table { width: 100%; border-spacing: 0 }
th, td { padding: 10px 4px; vertical-align: top; text-align: center; font-weight: 400 }
thead th { position: sticky; top: 0; background: var(--card); border-radius: 8px; white-space: nowrap; font-weight: 600 }
tbody th, tbody td { border-top: 1px solid var(--line) }
tr > :first-child { width: 100%; min-width: 260px; padding-left: 16px; text-align: left; overflow-wrap: anywhere }
tr > :last-child { min-width: 140px; padding: 10px 16px; text-align: left }
.name { font-size: 14px }
.note { margin-left: 8px; color: var(--bad); font-size: 13px; white-space: nowrap }
.chip { display: inline-block; min-width: 40px; padding: 0 6px; border: 1px solid transparent; border-radius: 5px; text-align: center }
.seen { background: var(--good-fill); color: var(--good); font-weight: 700 }
.unseen { border: 1px dashed var(--bad); color: var(--bad) }
.undocumented { border-color: var(--odd); background: var(--odd-fill); color: var(--odd); font-style: italic }
.fields { display: flex; flex-wrap: wrap; gap: 4px; align-items: baseline; margin-top: 5px }
.fields code { padding: 0 5px; border-radius: 4px; background: var(--bad-fill); font-size: 12px }
.legend .chip { margin: 2px 6px 2px 0 }
details { margin-top: 4px }
summary { width: fit-content; cursor: pointer }
ul { margin: 4px 0 0; padding-left: 30px; font-size: 13px }
@media (max-width: 1000px) { main { padding: 16px 12px } .sheet { overflow-x: auto } }
`;

const BAR = `<div class="bar"><div style="width: {{percent}}%"></div></div>`;
const FIELDS = `{{#names}}<code>{{.}}</code> {{/names}}`;

const ROW = `<tr>
<th scope="row">
  <code class="name"><b>{{method}}</b> {{path}}</code>{{#note}} <span class="note">{{.}}</span>{{/note}}
  {{#unchecked}}<div class="fields"><span class="quiet">Unchecked:</span> ${FIELDS}</div>{{/unchecked}}
  {{#folded}}<details><summary>{{summary}}</summary><div class="fields">${FIELDS}</div></details>{{/folded}}
  {{#scenarios}}<details><summary>{{summary}}</summary><ul>{{#names}}<li>{{.}}</li>{{/names}}</ul></details>{{/scenarios}}
</th>
{{#cells}}<td>{{#chips}}<span class="chip {{kind}}" title="{{meaning}}">{{text}}</span> {{/chips}}</td>{{/cells}}
<td>{{#checked}}<span class="quiet">{{part}} of {{whole}}</span>${BAR}{{/checked}}</td>
</tr>`;

export const TEMPLATE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>API coverage</title>
<style>${STYLE}</style>
<main>
<h1>API coverage <small>{{documents}}</small></h1>
<div class="totals">
{{#totals}}<div><b>{{percent}}%</b> <span class="quiet">{{part}} of {{whole}} {{label}}</span>${BAR}</div>{{/totals}}
</div>
{{^hasRows}}<p>This run made no request.</p>{{/hasRows}}
{{#hasRows}}
<p class="legend">
{{#documents}}<span class="chip seen">seen</span><span class="chip unseen">never seen</span><span class="chip undocumented">not documented</span>{{/documents}}
The least tested come first. A field is checked if another value of its type would have failed a step or a matcher.
</p>
<div class="sheet"><table>
<thead><tr><th scope="col">Operation</th>{{#columns}}<th scope="col">{{.}}</th>{{/columns}}<th scope="col">Fields checked</th></tr></thead>
<tbody>
{{#rows}}${ROW}{{/rows}}
</tbody>
</table></div>
{{/hasRows}}
</main>
</html>
`;
