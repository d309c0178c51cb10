import fs from "node:fs";
import path from "node:path";
import { loadOutside } from "../../dist/sandbox";
import { folderOfPackage } from "../support/project";

export function launchBrowser() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const onPath = process.env
    .PATH!.split(path.delimiter)
    .flatMap((folder) => names.map((name) => path.join(folder, name)));
  const executablePath = process.env.CHROMIUM_PATH ?? onPath.find((file) => fs.existsSync(file));
  if (!executablePath)
    throw new Error("This test needs Chromium on PATH, or its path in CHROMIUM_PATH.");
  const { chromium } = loadOutside(folderOfPackage("playwright-core"));
  return chromium.launch({
    executablePath,
    args: ["--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });
}
