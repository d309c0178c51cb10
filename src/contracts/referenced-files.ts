import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Failure, messageOf } from "../errors/failure";
import { isFile } from "../files/paths";
import { percentDecode, splitUrl } from "../http/url";
import { quote } from "../text/words";
import { loadDocument, type Place } from "./place";
import { absoluteAddress, baseOf, idOf } from "./resources";

const isLocal = (address: string): boolean => !/^(?!file:)[a-z][a-z0-9+.-]+:|^\/\//i.test(address);

/** The files that an address stands for, if the ids are laid out as the folders are. */
function filesFor(address: string, root: Place): string[] {
  const [own, other] = [splitUrl(baseOf(root)), splitUrl(address)];
  if (own.scheme !== other.scheme || own.authority !== other.authority) return [];
  const relative = path.posix.relative(own.path.replace(/[^/]*$/, ""), other.path);
  const beside = path.resolve(path.dirname(root.document.file), percentDecode(relative).toString());
  return address.startsWith("file:///") ? [fileURLToPath(address), beside] : [beside];
}

function hasId(file: string, address: string): boolean {
  try {
    const document = loadDocument(file);
    return idOf(document) !== undefined && baseOf(document) === address;
  } catch (error) {
    // Any other file may lie beside a schema.
    if (error instanceof Failure) return false;
    throw error;
  }
}

function siblingWithId(address: string, folder: string): string | undefined {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder).sort() : [];
  return names
    .filter((name) => /\.(json|ya?ml)$/i.test(name))
    .map((name) => path.join(folder, name))
    .find((file) => hasId(file, address));
}

function fileFor(holder: Place, address: string): string | undefined {
  const folder = path.dirname(holder.document.file);
  const absolute = absoluteAddress(address, holder);
  const found = filesFor(absolute, holder.root).find(isFile) ?? siblingWithId(absolute, folder);
  if (found || !isLocal(address)) return found;
  if (/^file:/i.test(address)) return fileURLToPath(address);
  return path.resolve(folder, percentDecode(address).toString());
}

/** The other file that the address of a `$ref` names: by its path, or by its `$id`. */
export function findReferencedFile(holder: Place, address: string): Place {
  if (holder.document.isFetched) {
    holder.fail(
      `${quote(address)} lies outside the document, and a fetched document may refer only to itself`,
    );
  }
  try {
    const file = fileFor(holder, address);
    if (file) return loadDocument(file);
  } catch (error) {
    holder.fail(`its $ref cannot be followed. ${messageOf(error).replace(/\.$/, "")}`);
  }
  return holder.fail(
    `${quote(address)} is not a file, and no schema is fetched from the network. Save it and refer to the file`,
  );
}
