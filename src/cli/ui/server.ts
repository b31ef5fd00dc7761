// Serves the page and one project, to this machine alone. No request names a file outside the page's own folder.

import { createServer, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import sirv from "sirv";
import { readWebFile, webFolder } from "../web-files.ts";
import type { ServedProject } from "./project.ts";

const HEADERS = {
  "X-Content-Type-Options": "nosniff",
  "X-Frame-Options": "DENY",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Cache-Control": "no-cache",
};

function send(response: ServerResponse, status: number, text: string, type: string = "text/plain"): void {
  response.writeHead(status, { "Content-Type": `${type}; charset=utf-8` }).end(text);
}

export function workbenchServer(project: ServedProject | undefined): Server {
  // The mark tells the page that there is a project to ask for. A static host has none.
  const page = readWebFile("index.html").replace("<body", project ? "<body data-project" : "<body");
  const assets = sirv(webFolder(), { etag: true });
  const server = createServer((request, response) => {
    const { port } = server.address() as AddressInfo;
    const path = request.url?.split("?")[0];
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    // Another site's name that resolves to this machine must not get at the sources.
    if (![`127.0.0.1:${port}`, `localhost:${port}`].includes(request.headers.host ?? ""))
      send(response, 403, "Foreign Host header.");
    else if (request.method !== "GET" && request.method !== "HEAD") send(response, 405, "Nothing can be written here.");
    else if (path === "/" || path === "/index.html") send(response, 200, page, "text/html");
    else if (project && path === "/project") send(response, 200, project.workspace);
    else if (project && path === "/project/version") send(response, 200, `${project.version}`);
    else assets(request, response, () => send(response, 404, "Not found."));
  });
  return server;
}
