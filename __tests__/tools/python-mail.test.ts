// An API that is not Node: Python's http.server, which sends email with smtplib.
import { feature, project } from "../support/project";

const SERVER = `import os, smtplib
from email.header import Header
from email.message import EmailMessage
from email.mime.text import MIMEText
from http.server import BaseHTTPRequestHandler, HTTPServer

def send(message):
    with smtplib.SMTP(os.environ["EMAIL_HOST"], int(os.environ["EMAIL_PORT"]), "localhost") as smtp:
        smtp.login("shop", "made-up")
        smtp.send_message(message, "shop@example.test", ["ada@example.test"])

def reset():
    message = EmailMessage()
    message["Subject"] = "Récupérez votre mot de passe, s’il vous plaît, dès aujourd’hui ou demain"
    message.set_content("Voilà: https://shop.example.test/reset?code=" + "k9" * 50 + "&to=ada", cte="quoted-printable")
    message.add_alternative('<a href="https://shop.example.test/reset?code=' + "k9" * 50 + '&amp;to=ada">Là</a>', subtype="html", cte="base64")
    message.add_attachment(b"%PDF", maintype="application", subtype="pdf", filename="reçu.pdf")
    return message

def legacy():
    message = MIMEText("Код: 4711", "plain", "koi8-r")
    message["Subject"] = Header("Привет", "windows-1251")
    return message

class Api(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(self.path.encode())

    def do_POST(self):
        send(reset() if self.path == "/reset" else legacy())
        self.do_GET()

send(legacy())
HTTPServer(("127.0.0.1", int(os.environ["PORT"])), Api).serve_forever()
`;

test("smtplib's messages are read through server, also when it sends one as it starts", async () => {
  const source = feature({
    modern: `* no email should have been sent
      * I send a POST request to "/reset"
      * an email should have been sent to "ada@example.test" with the subject "Récupérez votre mot de passe, s’il vous plaît, dès aujourd’hui ou demain"
      * the email should contain "Voilà"
      * the email should have the attachment "reçu.pdf"
      * I follow the link in the email
      * the response should contain "/reset?code=${"k9".repeat(50)}&to=ada"`,
    legacy: `* I send a POST request to "/code"
      * an email should have been sent to "ada@example.test" with the subject "Привет"
      * I remember the match of "/Код: (\\d+)/u" in the email as "code"
      * I send a GET request to "/{{ code }}"
      * the response should contain "/4711"`,
  });
  const { stderr } = await project(
    { "server.py": SERVER, "a.feature": source },
    {
      dialect: "strict",
      server: { command: "python3 server.py" },
      mail: { env: { EMAIL_HOST: "{{ mail.host }}", EMAIL_PORT: "{{ mail.port }}" } },
    },
  ).passes(2);
  expect(stderr).toContain("sent an email while no scenario or test was running");
});
