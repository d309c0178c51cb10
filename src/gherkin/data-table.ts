/** The rows of a data file, as strings. */
export interface DataTable {
  header: string[];
  rows: {
    cells: string[];
    /** Follows the file's name in messages, such as `:4` or `, item 3`. */
    position: string;
    /** The keys that only other items of a JSON file have. Their cells are empty. */
    lacking?: string[];
  }[];
}
