// The options that the project's packages call for. They are written as comments, because only the
// user knows the addresses.
import { textIfThere } from "../files";
import type { Stack } from "./stack";

const URLS = {
  postgres: "postgres://user:{{ env.PGPASSWORD }}@localhost/name",
  mysql: "mysql://user:{{ env.MYSQL_PWD }}@localhost/name",
  mongodb: "mongodb://localhost/name",
  sqlite: "sqlite:data/app.db",
};

type Engine = keyof typeof URLS;

/** The first of each list is the driver that the `database` option needs itself. */
const DRIVERS: Record<Engine, string[]> = {
  postgres: ["pg", "postgres", "pg-promise"],
  mysql: ["mysql2", "mysql", "mariadb"],
  mongodb: ["mongodb", "mongoose"],
  sqlite: ["node-sqlite3-wasm", "better-sqlite3", "sqlite3", "@libsql/client"],
};

const MIGRATIONS = {
  prisma: "npx prisma migrate deploy",
  "drizzle-kit": "npx drizzle-kit migrate",
  knex: "npx knex migrate:latest",
  "sequelize-cli": "npx sequelize-cli db:migrate",
};

const MAILERS = ["nodemailer", "@nestjs-modules/mailer", "emailjs"];

function engineOf({ packages }: Stack): Engine | undefined {
  // Prisma brings its own drivers.
  const provider = /provider\s*=\s*"(postgres|mysql|mongodb|sqlite)/.exec(
    textIfThere("prisma/schema.prisma") ?? "",
  );
  const engines = Object.keys(DRIVERS) as Engine[];
  return (
    (provider?.[1] as Engine | undefined) ??
    engines.find((engine) => DRIVERS[engine].some((name) => packages.has(name)))
  );
}

const variableLike = ({ variables }: Stack, pattern: RegExp): string | undefined =>
  [...variables.keys()].find((name) => pattern.test(name));

function databaseLines(stack: Stack, engine: Engine): string[] {
  const [named] = [...stack.variables].find(([, value]) => value.startsWith(engine)) ?? [];
  const [, setup] = Object.entries(MIGRATIONS).find(([name]) => stack.packages.has(name)) ?? [];
  return [
    "// Each scenario starts from a known database: a copy, as the one at this URL is only read.",
    "// database: {",
    `//   url: "${URLS[engine]}",`,
    `//   env: "${named ?? "DATABASE_URL"}", // the variable in which your API looks for its URL`,
    ...(setup ? [`//   setup: "${setup}",`] : []),
    "// },",
  ];
}

function mailLines(stack: Stack): string[] {
  const [url, host, port] = ["URL", "HOST", "PORT"].map((part) =>
    variableLike(stack, new RegExp(`^(SMTP|E?MAIL(ER)?)(_SMTP)?_${part}$`)),
  );
  const env =
    host && port && !url
      ? `{ ${host}: "{{ mail.host }}", ${port}: "{{ mail.port }}" }`
      : `"${url ?? "SMTP_URL"}"`;
  return [
    '// Steps can read the email that your API sends. "env" is where it looks for its SMTP server.',
    `// mail: { env: ${env} },`,
  ];
}

function adviceOnDatabase({ packages }: Stack, engine: Engine): string {
  const [driver = ""] = DRIVERS[engine];
  const hasDriver = packages.has(driver) || (engine === "sqlite" && packages.has("better-sqlite3"));
  const install = hasDriver ? "" : ` The option needs a driver: npm install --save-dev ${driver}`;
  return `Until you fill in "database" in the config, your API uses its usual database, and what a scenario writes stays there.${install}`;
}

export function serviceSetupFor(stack: Stack): { options: string[]; advice?: string } {
  const engine = engineOf(stack);
  const sendsMail = MAILERS.some((name) => stack.packages.has(name));
  return {
    options: [
      ...(engine ? databaseLines(stack, engine) : []),
      ...(sendsMail ? mailLines(stack) : []),
    ],
    advice: engine && adviceOnDatabase(stack, engine),
  };
}
