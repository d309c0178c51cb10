import { Failure } from "../errors/failure";
import { formBody, multipartBody, textPart, type Body, type Part } from "../http/body";
import { encodeQuery, groupRepeated, indexLists, type Field } from "../http/form";
import { replaceQuery } from "../http/url";

/**
 * The body, form, parts and query that imbo's sentences prepare. All of it carries over to later
 * requests.
 */
export class PreparedContent {
  private body?: Body;
  private form: Field[] = [];
  private readonly parts: Part[] = [];
  private readonly query = new Map<string, string | string[]>();
  hasTextParts = false;
  /** What has been prepared since the last request that used it. */
  private readonly unsent = new Set<string>();

  get hasForm(): boolean {
    return this.form.length > 0;
  }

  setBody(body: Body): void {
    if (this.hasForm || this.parts.length > 0)
      throw new Failure(
        "A request cannot have a body as well as the form parameters or attachments that were set before.",
      );
    this.body = body;
    this.unsent.add("body");
  }

  addToForm(fields: Field[]): void {
    this.form.push(...fields);
    this.unsent.add("form");
  }

  discardForm(): void {
    this.form = [];
    this.unsent.delete("form");
  }

  addPart(part: Part): void {
    this.parts.push(part);
    this.hasTextParts ||= part.filename === undefined;
    this.unsent.add("multipart form");
  }

  setQuery(name: string, value: string | string[]): void {
    this.query.set(name, value);
    this.unsent.add("query");
  }

  withQuery(url: string): string {
    return this.query.size > 0 ? replaceQuery(url, encodeQuery(indexLists(this.query))) : url;
  }

  /** The parts or else the form replace the body. */
  take(url: string): { url: string; body?: Body } {
    this.unsent.clear();
    const fields = groupRepeated(this.form);
    const multipart =
      this.parts.length > 0
        ? multipartBody([...this.parts, ...indexLists(fields, () => "[]").map(textPart)])
        : undefined;
    return {
      url: this.withQuery(url),
      body: multipart ?? (this.hasForm ? formBody(indexLists(fields)) : this.body),
    };
  }

  /** For the sending sentences of other vocabularies, which would leave it behind in silence. */
  refuseUnsent(): void {
    if (this.unsent.size === 0) return;
    throw new Failure(
      `The ${[...this.unsent].join(" and ")} that an earlier step prepared belongs to imbo's vocabulary, and this sentence would not send it. ` +
        'Send it with: I request "…" using HTTP …',
    );
  }
}
