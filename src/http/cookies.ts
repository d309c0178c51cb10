import type { CookieJar } from "tough-cookie";
import type { HttpRequest, HttpResponse } from "./messages";
import { originOf } from "./url";

export class Cookies {
  private jar?: CookieJar;
  private readonly origins = new Set<string>();

  hasAnyFrom(url: string): boolean {
    return this.origins.has(originOf(url));
  }

  /** Stored cookies go after those of a Cookie header that was set, which win by name. */
  addTo(request: HttpRequest): HttpRequest {
    const written = request.headers.values("cookie").flatMap((line) => line.split(/; */));
    const stored =
      this.jar
        ?.getCookiesSync(request.url)
        .filter(({ key }) => !written.some((pair) => pair.startsWith(`${key}=`))) ?? [];
    if (stored.length === 0) return request;
    const pairs = [...written, ...stored.map((cookie) => cookie.cookieString())];
    return { ...request, headers: request.headers.replacing("Cookie", pairs.join("; ")) };
  }

  keepFrom({ headers, request }: HttpResponse): void {
    for (const line of headers.values("set-cookie")) {
      this.jar ??= new (require("tough-cookie") as typeof import("tough-cookie")).CookieJar();
      this.origins.add(originOf(request.url));
      this.jar.setCookieSync(line, request.url, { ignoreError: true });
    }
  }

  clear(): void {
    this.jar = undefined;
  }
}
