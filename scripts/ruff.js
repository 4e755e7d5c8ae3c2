// Ruff's checks and formatter, with the settings of ruff.toml. Debian 12 has no ruff, but npm has it as
// WebAssembly, without a command line. Usage: node scripts/ruff.js [--fix] FILE...
import { readFileSync, writeFileSync } from "node:fs";
import ruff from "@astral-sh/ruff-wasm-nodejs";
import { parse } from "smol-toml";

const settings = parse(readFileSync(new URL("../ruff.toml", import.meta.url), "utf8"));
const workspace = new ruff.Workspace(JSON.parse(JSON.stringify(settings)), ruff.PositionEncoding.Utf32);
const fix = process.argv[2] === "--fix";

/**
 * @param {string} path
 * @returns {string[]} what is wrong with the file
 */
function complaints(path) {
    const source = readFileSync(path, "utf8");
    const found = [];
    let formatted = source;
    try {
        formatted = workspace.format(source);
    } catch (error) {
        found.push(`${path}: ${error}`);
    }
    if (formatted !== source) {
        if (fix) writeFileSync(path, formatted);
        else found.push(`${path}: not formatted; run scripts/lint --fix ${path}`);
    }
    /** @type {import("@astral-sh/ruff-wasm-nodejs").Diagnostic[]} */
    const diagnostics = workspace.check(fix ? formatted : source);
    for (const { start_location: at, code, message } of diagnostics)
        found.push(`${path}:${at.row}:${at.column}: ${code} ${message}`);
    return found;
}

for (const complaint of process.argv.slice(fix ? 3 : 2).flatMap(complaints)) {
    console.error(complaint);
    process.exitCode = 1;
}
