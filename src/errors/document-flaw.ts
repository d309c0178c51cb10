import { Failure } from "./failure";

/**
 * Something in a schema or an OpenAPI document cannot be understood. The message starts with where.
 */
export class DocumentFlaw extends Failure {}
