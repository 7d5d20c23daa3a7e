// A dev server on a free loopback port, and plain requests to it.
const http = require("node:http");
const https = require("node:https");
const { serve } = require("../../dist/lib/hosts/serve");
const { createProject } = require("./project");

/** Starts a server that closes when the test ends. `edit` writes files and waits for the build that follows. */
async function startServer(t, files, devServer, config) {
  const project = createProject({ "index.js": "console.log('first');", ...files });
  const logged = [];
  let onBuild;
  const nextBuild = () => new Promise((resolve) => (onBuild = resolve));
  const built = nextBuild();
  const configuration = project.config({ target: "web", ...config, devServer: { port: 0, ...devServer } });
  const server = await serve(configuration, {}, { log: (text) => logged.push(text), onBuild: () => onBuild() });
  t.after(() => server.close());

  const get = (path, headers) =>
    new Promise((resolve, reject) => {
      const options = { host: "127.0.0.1", port: server.port, path, headers, agent: false, rejectUnauthorized: false };
      const request = (server.url.startsWith("https") ? https : http).get(options, async (response) => {
        const certificate = response.socket.getPeerCertificate?.();
        const text = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, text, certificate });
      });
      request.on("error", reject);
    });
  const edit = (changes) => Promise.all([nextBuild(), project.write(changes)]);
  return { project, server, logged, built, get, edit };
}

module.exports = { startServer };
