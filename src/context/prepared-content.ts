import type { Content, Dialect } from "../dialects/types";
import { Failure } from "../errors/failure";
import { textPart, type Body, type Part } from "../http/body";
import type { Field } from "../http/form";
import type { HttpRequest } from "../http/messages";
import type { Json } from "../json/value";
import { PlacedFailure, type StepPlace } from "./place";

type Kind = "body" | "form" | "multipart form" | "query";

const empty = (): Content => ({ form: [], parts: [], inOrder: [], query: [] });

/** The body, form, parts and query that steps prepare for a request. */
export class PreparedContent {
  private content = empty();
  /** What has been prepared since the last request that took it, and where. */
  private readonly unsent = new Map<Kind, StepPlace>();
  /** They wait for a GraphQL request, whatever else is sent first. */
  private graphqlVariables?: { json: Json; place: StepPlace };

  constructor(
    private readonly dialect: Dialect,
    private readonly here: () => StepPlace,
  ) {}

  /** The kind of body that a request would have. The parts, or else the form, hide a body. */
  private get bodyKind(): Kind | undefined {
    const { body, form, parts } = this.content;
    if (parts.length > 0) return "multipart form";
    if (form.length > 0) return "form";
    return body && "body";
  }

  /** What the next request would repeat from an earlier one. */
  get carriedOver(): Kind | undefined {
    const query = this.content.query.length > 0 ? "query" : undefined;
    return [this.bodyKind, query].find(
      (kind): kind is Kind => Boolean(kind) && !this.unsent.has(kind as Kind),
    );
  }

  private note(kind: Kind): void {
    if (!this.unsent.has(kind)) this.unsent.set(kind, this.here());
  }

  private refuseSecondBody(): never {
    throw new Failure(
      `A request has one body, and an earlier step has prepared a ${this.bodyKind} for this one.`,
    );
  }

  /** For a request that brings its own body. Where content is kept, that replaces it. */
  refuseBodyBesideOwn(): void {
    if (this.bodyKind && !this.dialect.keepsContent) this.refuseSecondBody();
  }

  setBody(body: Body): void {
    const mayReplace = this.bodyKind === "body" && this.dialect.keepsContent;
    if (this.bodyKind && !mayReplace) this.refuseSecondBody();
    this.content.body = body;
    this.note("body");
  }

  addToForm(fields: Field[]): void {
    if (this.content.body && !this.dialect.keepsContent) this.refuseSecondBody();
    this.content.form = this.content.form.concat(fields);
    this.content.inOrder = this.content.inOrder.concat(fields.map(textPart));
    this.note("form");
  }

  addPart(part: Part): void {
    if (this.content.body && !this.dialect.keepsContent) this.refuseSecondBody();
    this.content.parts.push(part);
    this.content.inOrder.push(part);
    this.note("multipart form");
  }

  addToQuery(name: string, value: string | string[]): void {
    this.content.query.push([name, value]);
    this.note("query");
  }

  setGraphqlVariables(json: Json): void {
    if (this.graphqlVariables && !this.dialect.keepsContent)
      throw new Failure(
        "A GraphQL request has one set of variables, and an earlier step has prepared one for it. Write them in one doc string.",
      );
    this.graphqlVariables = { json, place: this.here() };
  }

  takeGraphqlVariables(): Json | undefined {
    const json = this.graphqlVariables?.json;
    this.graphqlVariables = undefined;
    return json;
  }

  method(named: string | undefined): string {
    return this.dialect.method(named, this.content);
  }

  /** The URL and the body that send all of it. */
  take(url: string): Pick<HttpRequest, "url" | "body"> {
    const taken = this.dialect.encodeContent(url, this.content);
    this.unsent.clear();
    if (!this.dialect.keepsContent) this.content = empty();
    return taken;
  }

  /** The same for a step other than `I request`, which may bring a body of its own. */
  takeWith(url: string, body: Body | undefined): Pick<HttpRequest, "url" | "body"> {
    if (this.dialect.keepsContent) {
      this.refuseLeavingBehind();
      return { url, body };
    }
    if (body) this.setBody(body);
    return this.take(url);
  }

  /** Where content is kept, a password grant discards the form and sends the query. */
  urlForGrant(url: string): string {
    if (!this.dialect.keepsContent) return url;
    this.content.form = [];
    this.unsent.delete("form");
    return this.dialect.encodeContent(url, { ...empty(), query: this.content.query }).url;
  }

  discardUnlessKept(): void {
    if (this.dialect.keepsContent) return;
    this.content = empty();
    this.unsent.clear();
    this.graphqlVariables = undefined;
  }

  private refuseLeavingBehind(): void {
    if (this.unsent.size === 0) return;
    throw new Failure(
      `The ${[...this.unsent.keys()].join(" and ")} that an earlier step prepared belongs to imbo's vocabulary, and this sentence would not send it. ` +
        'Send it with: I request "…" using HTTP …',
    );
  }

  /** For the end of the steps. */
  refuseNeverSent(): void {
    if (this.dialect.keepsContent) return;
    const refuse = (what: string, place: StepPlace): never => {
      const message = `This step prepares ${what} that no request sends. Put it before the step that sends the request.`;
      throw new PlacedFailure(new Failure(message), place);
    };
    for (const [kind, place] of this.unsent) refuse(`a ${kind}`, place);
    if (this.graphqlVariables) refuse("GraphQL variables", this.graphqlVariables.place);
  }
}
