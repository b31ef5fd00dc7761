import { strToU8, zipSync } from "fflate";
import { expect, it } from "vitest";
import { build, SAYS } from "./testing/projects.ts";

/** A zip in which the bytes of a marker are others, of the same length. */
function patched(files, marker, bytes) {
  const zip = Buffer.from(zipSync(files, { level: 0 }));
  for (let at = zip.indexOf(marker); at >= 0; at = zip.indexOf(marker, at + 1)) zip.set(bytes, at);
  return build({ "a.zip": new Uint8Array(zip) }, { sources: ["a.zip"] });
}

// The bytes are from iconv.
it.each([
  ["GBK", "增益", [0xd4, 0xf6, 0xd2, 0xe6]],
  ["CP949", "이득", [0xc0, 0xcc, 0xb5, 0xe6]],
  ["Shift JIS, with the byte of a backslash", "表示", [0x95, 0x5c, 0x8e, 0xa6]],
  ["CP866", "шкал", [0xe8, 0xaa, 0xa0, 0xab]],
  ["CP850", "maßé", [0x6d, 0x61, 0xe1, 0x82]],
])("reads names in %s", (_, name, bytes) => {
  const files = {
    "main.c": strToU8(`#include "${name}.h"\n${SAYS('"%d", GAIN')}`),
    "@@@@.h": strToU8("#define GAIN 7"),
  };
  expect(patched(files, "@@@@", bytes).output).toBe("7");
});

it("refuses a file that does not match its checksum", () => {
  expect(() => patched({ "main.c": strToU8(SAYS('"1234"')) }, "1234", [0x39])).toThrow(
    /main\.c does not match its checksum/,
  );
});
