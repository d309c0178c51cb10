/** Something that the reports show beside a step. */
export interface Attachment {
  content: string | Buffer;
  mediaType: string;
  fileName?: string;
}
