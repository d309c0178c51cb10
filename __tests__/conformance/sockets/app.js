// Greets a socket, says each message back, and closes on "bye". /locked refuses, and /page is no socket.
const http = require("node:http");
const { WebSocketServer } = require("ws");

module.exports = () => {
  const server = http.createServer((_request, response) => response.end());
  const verifyClient = ({ req }, done) => done(req.url === "/chat", req.url === "/page" ? 200 : 401);
  new WebSocketServer({ server, verifyClient }).on("connection", (socket) => {
    socket.send('{"hello":true,"users":["ada"]}');
    socket.on("message", (bytes) => {
      if (String(bytes) === "bye") socket.close(4001, "see you");
      else socket.send(String(bytes));
    });
  });
  return server;
};
