// Bundle scripts, styles, icons and fonts into static/dist. tools/assets.py runs this.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { runInThisContext } from "node:vm";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { build } from "esbuild";

const DIST = "static/dist";
const FONT = "node_modules/@expo-google-fonts/ibm-plex-sans-arabic";
const COPIES = {
  "htmx.js": "node_modules/htmx.org/dist/htmx.min.js",
  "icon.svg": "static/icons/icon.svg",
  "regular.ttf": `${FONT}/400Regular/IBMPlexSansArabic_400Regular.ttf`,
  "bold.ttf": `${FONT}/700Bold/IBMPlexSansArabic_700Bold.ttf`,
};
const LICENCES = [`${FONT}/LICENSE_FONT`, "node_modules/htmx.org/LICENSE", "node_modules/idb/LICENSE"];

/** @param {string} folder @param {string} ending */
const filesIn = (folder, ending) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => `${folder}/${name}`);

for (const [name, source] of Object.entries(COPIES)) copyFileSync(source, `${DIST}/${name}`);
writeFileSync(
  `${DIST}/licences.txt`,
  LICENCES.map((path) => `${path}\n\n${readFileSync(path)}`).join("\n\n"),
);

await initWasm(readFileSync("node_modules/@resvg/resvg-wasm/index_bg.wasm"));
for (const size of [192, 512]) {
  const icon = new Resvg(readFileSync(COPIES["icon.svg"]), { fitTo: { mode: "width", value: size } });
  writeFileSync(`${DIST}/icon-${size}.png`, icon.render().asPng());
}

const LITERAL = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const MESSAGE = new RegExp(String.raw`\b(N?_|ngettext)\(\s*(${LITERAL})(?:,\s*(?:${LITERAL}))?`, "g");
/** @type {string[]} */
const messages = JSON.parse(readFileSync(`${DIST}/messages.json`, "utf8"));

/** Put each message's place in the list for its English, so that a phone holds no language but its own. @type {import("esbuild").Plugin} */
const numberedMessages = {
  name: "numbered-messages",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]static[\\/](js[\\/].*|dist[\\/]templates)\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(MESSAGE, (_call, name, literal) => {
        const place = messages.indexOf(runInThisContext(literal));
        if (place < 0) throw new Error(`${literal} is not among the extracted messages`);
        return `${name}(${place}${name === "ngettext" ? ", 0" : ""}`;
      }),
    }));
  },
};

await build({
  entryPoints: [...filesIn("static/js/pages", ".js"), ...filesIn("static/css", ".css")],
  entryNames: "[name]",
  outdir: DIST,
  bundle: true,
  minify: true,
  charset: "utf8",
  plugins: [numberedMessages],
  external: ["*.ttf"],
  target: ["chrome87", "firefox90", "safari14.1"],
  // Chrome before 91 fails only on a spread call after ?., which a test rules out. Rewriting all costs 3 kB.
  supported: { "optional-chain": true },
  logLevel: "warning",
});
