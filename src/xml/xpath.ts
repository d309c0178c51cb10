const NAME_OR_LITERAL =
  /"[^"]*"|'[^']*'|(?:@|attribute::|namespace::)\s*[\p{L}\p{N}_.:*-]+|[\p{L}_][\p{L}\p{N}_.-]*(?::[\p{L}_*][\p{L}\p{N}_.-]*)?/gu;

/** Replaces each name of an element in an XPath, with its prefix if it has one. */
function replaceElementNames(xpath: string, replace: (name: string) => string): string {
  return xpath.replace(NAME_OR_LITERAL, (token, offset: number) => {
    const startsStep = /(^|[/[(,|=<>]|::|\s(and|or))\s*$/.test(xpath.slice(0, offset));
    const isFunctionOrAxis = /^\s*(\(|::)/.test(xpath.slice(offset + token.length));
    return startsStep && !isFunctionOrAxis && !/["'@*]|::/.test(token) ? replace(token) : token;
  });
}

/** XPath 1.0 has no default namespace, so plain element names need a prefix to be in one. */
export function prefixPlainNames(xpath: string, prefix: string): string {
  return replaceElementNames(xpath, (name) => (name.includes(":") ? name : `${prefix}:${name}`));
}

/** The XPath for elements that are written with these names, whatever their namespace. */
export function inAnyNamespace(xpath: string): string {
  return replaceElementNames(xpath, (name) =>
    name.includes(":") ? `*[name()='${name}']` : `*[local-name()='${name}']`,
  );
}
