const xml = (text: string) =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const string = JSON.stringify;
const singleQuoted = (text: string) => `'${text.replace(/['\\]/g, "\\$&")}'`;

/** The ways to write a value under a name. */
export const FORMATS: Record<string, (name: string, value: string) => string> = {
  JSON: (name, value) => string({ user: { id: 7, [name]: value } }),
  "JSON, pretty": (name, value) => string({ [name]: [{ old: value }] }, null, 2),
  "JSON, malformed": (name, value) => `{"a": 1 ${string(name)} : ${string(value)},}`,
  "JSON pair": (name, value) => string([{ name, required: true, value }]),
  "JSON pair, value first": (name, value) => string({ value, meta: { a: 1 }, key: name }),
  "JSON Patch": (name, value) => string([{ op: "replace", path: `/user/${name}`, value }]),
  JavaScript: (name, value) => `{ id: 7, ${name}: ${singleQuoted(value)} }`,
  Python: (name, value) => `{'${name}': ${singleQuoted(value)}}`,
  PHP: (name, value) => `['${name}' => ${singleQuoted(value)}]`,
  print_r: (name, value) => `Array\n(\n    [${name}] => ${value}\n)`,
  "GraphQL argument": (name, value) => `mutation { in(id: 7, ${name}: ${string(value)}) { id } }`,
  "GraphQL input": (name, value) => `mutation{in(${name}:{a:[${string(value)}]}){id}}`,
  "GraphQL block": (name, value) => `mutation { in(${name}: """\n  ${value}\n""") { id } }`,
  "GraphQL default": (name, value) => `query ($${name}: String! = ${string(value)}) { id }`,
  "XML element": (name, value) => `<a><${name}>${xml(value)}</${name}></a>`,
  "XML with a prefix": (name, value) => `<w:${name} Type="Text">${xml(value)}</w:${name}>`,
  "XML over lines": (name, value) => `<${name}\n  a="b">\n  <old>${xml(value)}</old>\n</${name}>`,
  CDATA: (name, value) => `<${name}><![CDATA[${value}]]></${name}>`,
  "XML attribute": (name, value) => `<user id="7" w:${name}="${xml(value)}"/>`,
  "XML attribute in single quotes": (name, value) => `<user ${name} = '${xml(value)}'/>`,
  "XML value attribute": (name, value) => `<${name} value="${xml(value)}"/>`,
  "HTML input": (name, value) => `<input value="${xml(value)}" type="hidden" name="${name}">`,
  "XML entry": (name, value) => `<entry key="${name}">${xml(value)}</entry>`,
  "XML pair": (name, value) => `<p><name>${name}</name> <value>${xml(value)}</value></p>`,
  form: (name, value) => new URLSearchParams({ a: "1", [name]: value, b: "2" }).toString(),
  "form, by hand": (name, value) => `a=1&user[${name}]=${value.replaceAll("&", "%26")}&b=2`,
  URL: (name, value) =>
    `see http://a.test/?${name}=${encodeURIComponent(value).replaceAll("'", "%27")} now`,
  ".env": (name, value) => `A=1\nexport ${name}=${string(value)}`,
  INI: (name, value) => `[db]\n${name} = ${value}\nport = 1`,
  YAML: (name, value) => `user:\n  ${name}: ${value}\n  id: 7`,
  "YAML, quoted": (name, value) => `- ${name}: '${value.replace(/['\\]/g, (c) => c + c)}'`,
  "YAML block": (name, value) => `${name}: |\n  first\n  ${value}\nid: 7`,
  "YAML list": (name, value) => `${name}:\n  - ${value}\nid: 7`,
  "YAML pair": (name, value) => `- name: ${name}\n  value: ${value}`,
  header: (name, value) => `GET / HTTP/1.1\r\n${name}: ${value}\r\nAccept: */*`,
  multipart: (name, value) =>
    `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n--b--`,
  CSV: (name, value) => `id,${name}\n7,"${value.replaceAll('"', '""')}"\n`,
};

/** The ways to write one document inside another. */
export const WRAPPERS: Record<string, (document: string) => string> = {
  nothing: (document) => document,
  "a JSON string": (document) => string({ payload: `${document}\n` }),
  "two JSON strings": (document) => string({ a: string({ b: `${document}\n` }) }),
  "a JSON string, as Go writes it": (document) =>
    string({ payload: `${document}\n` }).replace(
      /[<>&']/g,
      (c) => `\\u00${Buffer.from(c).toString("hex")}`,
    ),
  "a query": (document) => `a=1&payload=${encodeURIComponent(document)}`,
};
