/** The rows of a data file, as strings. */
export interface DataTable {
  header: string[];
  /** `position` follows the file's name in messages, such as `:4` or `, item 3`. */
  rows: { cells: string[]; position: string }[];
}
