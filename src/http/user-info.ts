/** The URL without its user name and password. */
export function withoutUserInfo(url: string): string {
  return url.replace(/^([^/]*\/\/)[^/?#]*@/, "$1");
}
