// Sends email with nodemailer, after it has responded. Any other path echoes its URL.
const transport = require("nodemailer").createTransport(process.env.SMTP_URL);

const RESET = `https://shop.example.test/reset?code=${"k9".repeat(50)}&to=ase`;
const EMAILS = {
  reset: {
    to: "Åse <Ase@example.test>",
    bcc: "log@example.test",
    subject: "Glemt passord på Åsgård",
    text: `Hei Åse,\nopen this link (${RESET}).`,
    html: `<p style="color: #333333">Fish &amp; <b>chips</b></p><p>Code: 471100</p><p>2031</p>
      <a href="${RESET.replace("&", "&amp;")}">https://shop.example.test/reset</a>`,
  },
  invoice: {
    to: "ase@example.test",
    subject: "Invoice",
    html: '<a href="https://a.test/orders/7#top">Order</a> <a href="mailto:a@a.test">Ask</a> or see https://a.test/help.',
    attachments: [{ filename: "faktura på papir.pdf", content: "%PDF" }],
  },
  plain: { to: "lee@example.test", subject: "Hello", text: "Nothing to click." },
};

module.exports = async ({ url }, response) => {
  response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify({ url }));
  const { pathname, searchParams } = new URL(url, "http://app");
  if (pathname !== "/send") return;
  const delay = Number(searchParams.get("after"));
  if (delay) await new Promise((resolve) => setTimeout(resolve, delay));
  for (const name of searchParams.getAll("email"))
    await transport.sendMail({ from: "Shop <shop@example.test>", ...EMAILS[name] });
};
