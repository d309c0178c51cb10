require("./app")().then((server) => server.listen(process.env.PORT, "127.0.0.1"));
