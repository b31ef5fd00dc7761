// Small projects for tests, in the folder `p`.

import { cache } from "../../../test/testing/firmware.ts";
import { simulate } from "../../index.ts";

export const SAYS = (text) => `#include <stdio.h>\n#include "DSP28x_Project.h"\nvoid main(void) { printf(${text}); }`;
export const CALLS_ANSWER = `int answer(void);\n${SAYS('"%d", answer()')}`;
export const answers = (n) => `int answer(void) { return ${n}; }`;
export const variable = (name) => `$\{${name}}`;

export function build(files, options = {}) {
  return simulate({ files, sources: ["p"], ignore: ["adc-unused"], cache, ...options });
}

/** A list for an option with rows, and a text for one with a single value. */
function tool(owner, options) {
  const row = (value) => `<listOptionValue value="&quot;${value}&quot;"/>`;
  const option = ([id, value]) =>
    `<option superClass="com.ti.C2000.${owner}ID.${id}"${Array.isArray(value) ? `>${value.map(row).join("")}</option>` : ` value="${value}"/>`}`;
  return `<tool>${Object.entries(options).map(option).join("")}</tool>`;
}

function configuration(settings) {
  const { name = "Debug", include = [], define = [], excluding = "", kind = "out" } = settings;
  const { device, compiler = {}, linker = {}, own = {} } = settings;
  const tags = `<option superClass="OPT_TAGS"><listOptionValue value="DEVICE_CONFIGURATION_ID=TMS320C28XX.${device}"/></option>`;
  const scope = ([path, options]) => `<fileInfo resourcePath="${path}">${tool("compiler", options)}</fileInfo>`;
  return `<configuration name="${name}" artifactExtension="${kind}"><toolChain>${device ? tags : ""}
    ${tool("compiler", { INCLUDE_PATH: include, DEFINE: define, ...compiler })}${tool("linker", linker)}</toolChain>
    ${Object.entries(own).map(scope).join("")}
    <sourceEntries><entry excluding="${excluding}" kind="sourcePath" name=""/></sourceEntries></configuration>`;
}

export function cproject(...configurations) {
  return `<?xml version="1.0"?><?fileVersion 4.0.0?><cproject>${configurations.map(configuration).join("")}</cproject>`;
}

export function project(links, variables = {}) {
  const link = ([name, uri]) => `<link><name>${name}</name><type>1</type><locationURI>${uri}</locationURI></link>`;
  const entry = ([name, value]) => `<variable><name>${name}</name><value>${value}</value></variable>`;
  return `<projectDescription><name>demo</name><linkedResources>${Object.entries(links).map(link).join("")}</linkedResources>
    <variableList>${Object.entries(variables).map(entry).join("")}</variableList></projectDescription>`;
}
