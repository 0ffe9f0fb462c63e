// Bundles the extension into one file, with the licence of each package that goes into it.
import { build } from "esbuild";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const { metafile } = await build({
    entryPoints: ["extension.js"],
    outdir: "dist",
    bundle: true,
    minify: true,
    platform: "node",
    external: ["vscode"],
    metafile: true,
});

const packages = new Set(Object.keys(metafile.inputs).flatMap(path => path.match(/^.*node_modules\/[^/]+/) ?? []));
const licences = [...packages].map(folder => {
    const file = readdirSync(folder).find(name => /^licen[cs]e/i.test(name));
    return `${folder.split("/").at(-1)}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
});
writeFileSync("dist/LICENSES.txt", [readFileSync("../../LICENSE", "utf8"), ...licences].join("\n\n"));
