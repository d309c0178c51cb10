import { docStringJson } from "../../assertions/body";
import { Failure } from "../../errors/failure";
import { FinalFailure } from "../../errors/final-failure";
import { quote } from "../../text/words";
import { stepsFor, withText } from "../define";
import { currentSocket, openSocket } from "./open-socket";
import { expectNext, inWaitingTime, waitingTime } from "./watch";

const { When, Then } = stepsFor("streams");

const keywords = ["websocket", "ws", "wss", "realtime", "push"];
const waiting = { origin: "behat-api-jest", keywords: [...keywords, "wait"], waits: true } as const;

function closeCodeIn(written: string): number {
  if (/^[1-4]\d{3}$/.test(written)) return Number(written);
  throw new FinalFailure(`A close code is a number from 1000 to 4999, and not ${quote(written)}.`);
}

When(
  "I open the WebSocket :url",
  {
    origin: "behat-api-jest",
    description:
      "A handshake with the scenario's headers, cookies and hooks, whose response becomes the latest. The socket is closed when the scenario ends.",
    keywords: [...keywords, "connect", "upgrade"],
    example: 'I open the WebSocket "/chat"',
    kinds: { url: "url" },
  },
  openSocket,
);

When(
  "I send the message:",
  {
    origin: "behat-api-jest",
    docString: "required",
    description: "Sends the doc string on the socket, as a text frame.",
    keywords: [...keywords, "frame"],
    example: withText("I send the message:", '{"say": "hello"}'),
  },
  async ({ state, docString }) => {
    const { settings, secrets } = state.suite;
    const socket = currentSocket(state);
    if (settings.debug) state.host.print(`> message ${docString}`);
    if (settings.reportsScenarios) {
      const content = secrets.hide(docString);
      state.host.attach({ content, mediaType: "text/plain", fileName: "Sent message" });
    }
    await socket.send(docString);
  },
);

Then(
  "the socket should send a message with JSON:",
  {
    ...waiting,
    docString: "required",
    description:
      "Waits, up to `timeout`, for a message after the last one that matched. It must contain the doc string's JSON, by the strict rule.",
    example: withText("the socket should send a message with JSON:", '{"said": "hello"}'),
  },
  ({ state, docString }) => {
    const expected = docStringJson(docString);
    return expectNext(state, currentSocket(state), {
      claim: "the socket to send a message",
      json: { expected, textOf: ({ text }) => text, noun: "message" },
    });
  },
);

Then(
  "the socket should send a message containing :text",
  {
    ...waiting,
    description: "The same, for a message that contains the text, in that letter case.",
    example: 'the socket should send a message containing "hello"',
  },
  ({ state }, wanted) =>
    expectNext(state, currentSocket(state), {
      claim: `the socket to send a message containing ${quote(wanted)}`,
      isCandidate: ({ text }) => text.includes(wanted),
    }),
);

Then(
  "the socket should close with the code :code",
  {
    ...waiting,
    description: "Waits, up to `timeout`, for the server to close the socket with that code.",
    example: "the socket should close with the code 1008",
  },
  async ({ state }, written) => {
    const code = closeCodeIn(written);
    const socket = currentSocket(state);
    await socket.waitForClose(waitingTime(state));
    socket.throwFailure();
    if (socket.closeCode === code) return;
    const reason = socket.ending ?? inWaitingTime(state, "it did not close");
    throw new Failure(
      `Expected the socket to close with the code ${code}, but ${reason}.\n\n${socket.list()}`,
    );
  },
);
