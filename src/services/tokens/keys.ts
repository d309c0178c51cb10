// Reads and makes the keys that tokens are signed with.
import {
  createPrivateKey,
  createSecretKey,
  generateKeyPair,
  randomBytes,
  type KeyObject,
} from "node:crypto";
import { promisify } from "node:util";
import { Failure, messageOf } from "../../errors/failure";
import { displayPath } from "../../files/paths";
import { readText } from "../../files/read";
import type { Environment } from "../../options/environment";
import { render } from "../../templates/render";
import { ALGORITHMS, type Algorithm, type KeyKind } from "./options";

const generate = promisify(generateKeyPair);
const KINDS = Object.keys(ALGORITHMS) as KeyKind[];
const MIN_RSA_BITS = 2048;

const algorithmsOf = (kind: KeyKind): readonly Algorithm[] => ALGORITHMS[kind];

/** The value of `tokens.secret` or `tokens.passphrase`. */
export function renderSecret(name: string, template: string, env: Environment): string {
  try {
    const scope = { variables: new Map(), env };
    return render(template, scope, { role: "text", failsUnknownName: true });
  } catch (error) {
    throw new Failure(`In the option "tokens.${name}": ${messageOf(error)}`);
  }
}

export async function generateKey(algorithm: Algorithm): Promise<KeyObject> {
  const kind = KINDS.find((each) => algorithmsOf(each).includes(algorithm)) as KeyKind;
  if (kind === "secret") return createSecretKey(randomBytes(64));
  if (kind === "rsa") return (await generate("rsa", { modulusLength: MIN_RSA_BITS })).privateKey;
  if (kind === "ed25519") return (await generate("ed25519")).privateKey;
  return (await generate("ec", { namedCurve: kind })).privateKey;
}

/** `file` goes on from "the key in". */
function parseKey(pem: string, passphrase: string | undefined, file: string): KeyObject {
  const isEncrypted = pem.includes("ENCRYPTED");
  if (!pem.includes("PRIVATE KEY-----")) {
    const found = /-----BEGIN ([A-Z ]+)-----/.exec(pem)?.[1]?.toLowerCase();
    throw new Failure(
      `${file} holds ${found ? `a ${found}` : "no PEM block"}, and a private key is needed.`,
    );
  }
  if (isEncrypted && passphrase === undefined)
    throw new Failure(`The key in ${file} is encrypted. Set "tokens.passphrase".`);
  try {
    return createPrivateKey({ key: pem, passphrase });
  } catch (error) {
    if (isEncrypted) throw new Failure(`The passphrase does not open the key in ${file}.`);
    const advice = pem.includes("OPENSSH")
      ? " Convert it with: ssh-keygen -p -m PKCS8 -f FILE"
      : "";
    throw new Failure(`The key in ${file} cannot be read (${messageOf(error)}).${advice}`);
  }
}

function algorithmFor(key: KeyObject, wanted: Algorithm | undefined, file: string): Algorithm {
  const { namedCurve, modulusLength = MIN_RSA_BITS } = key.asymmetricKeyDetails ?? {};
  const type = namedCurve ?? key.asymmetricKeyType;
  const kind = KINDS.find((each) => each === type);
  if (!kind)
    throw new Failure(
      `The key in ${file} is of the type ${type}. Use RSA, Ed25519, or one of the curves P-256, P-384 and P-521.`,
    );
  if (modulusLength < MIN_RSA_BITS)
    throw new Failure(
      `The key in ${file} has ${modulusLength} bits, and a token needs ${MIN_RSA_BITS} or more.`,
    );
  const fitting = algorithmsOf(kind);
  if (!wanted || fitting.includes(wanted)) return wanted ?? ALGORITHMS[kind][0];
  throw new Failure(
    `The algorithm is ${wanted}, but the ${type} key in ${file} signs only with ${fitting.join(", ")}.`,
  );
}

export function readPrivateKey(
  file: string,
  passphrase: string | undefined,
  wanted: Algorithm | undefined,
): { key: KeyObject; algorithm: Algorithm } {
  try {
    const key = parseKey(readText(file), passphrase, displayPath(file));
    return { key, algorithm: algorithmFor(key, wanted, displayPath(file)) };
  } catch (error) {
    throw new Failure(`In the option "tokens.privateKey": ${messageOf(error)}`);
  }
}
