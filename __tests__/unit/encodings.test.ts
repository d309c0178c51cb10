import fs from "node:fs";
import path from "node:path";
import iconv from "iconv-lite";
import { readText } from "../../src/files/read";
import { temporaryFolder } from "../support/project";

const file = path.join(temporaryFolder(), "a.feature");
const around = (words: string) => `Feature: F\n  Scenario: S\n    When I request "${words}"\n`;

function read(words: string, charset: string) {
  fs.writeFileSync(file, iconv.encode(around(words), charset));
  return readText(file);
}

test.each([
  ["Windows-1251", "win1251", ["Привет, мир", "Москва", "тест", "ОШИБКА", "Київ", "«Да» — нет"]],
  ["GBK", "gbk", ["你好", "用户不存在", "北京", "张三", "订单ID号", "创建成功！"]],
  ["Shift JIS", "sjis", ["こんにちは", "テスト", "東京", "日本語", "山田太郎", "ユーザーID"]],
  ["EUC-JP", "eucjp", ["こんにちは世界"]],
  ["Big5", "big5", ["建立成功，已登入"]],
  ["GBK or EUC-KR", "euckr", ["안녕하세요"]],
  ["Windows-1250", "win1250", ["Białoruś"]],
])("a file in %s is refused by that name, for a single word too", (name, charset, samples) => {
  for (const words of samples) {
    expect(() => read(words, charset)).toThrow(
      `a.feature:3 is neither UTF-8 nor Windows-1252. It looks like ${name}`,
    );
  }
});

test.each([
  "café €",
  "é",
  "Größe ändern",
  "informação não disponível",
  "« Élève créée », l’œuvre… c’est ça",
  "¿Qué año? ¡Ñandú!",
  "Þú ert óþægur",
  "hääyö",
  "blåbærsyltetøy",
  "don’t – “quoted” — it’s ‘fine’ • more",
  "„Grüße“",
  "±5°C, ½ × ¾, 3µm², §4 ©®™ £¥",
  "äöüßÄÖÜ",
  "éèàùç",
  "áéíóúñ",
  "éàüñç",
  "àáâãäå",
  "Škoda Œuvre",
])("%s in Windows-1252 is read as that", (words) => {
  expect(read(words, "win1252")).toBe(around(words));
});
