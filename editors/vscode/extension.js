"use strict";

const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

exports.activate = async () => {
    const command = workspace.getConfiguration("lifetime").get("path");
    client = new LanguageClient("lifetime", "Lifetime", { command, args: ["lsp"] }, { documentSelector: [{ language: "lifetime" }] });
    try {
        await client.start();
    } catch {
        window.showErrorMessage(`Could not run '${command} lsp'. Install lifetimec, or give its path in the setting lifetime.path.`);
    }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
