// Runs the extension against stand-ins for VS Code and its client library, and prints the servers
// that it starts: node extension_host.js EXTENSION SETTINGS FILE...
'use strict';

const Module = require('module');
const [folder, settings, ...files] = process.argv.slice(2);
const manifest = require(`${folder}/package.json`);
const defaults = manifest.contributes.configuration.properties;
const started = [];
let onOpen;

const vscode = {
    workspace: {
        textDocuments: [],
        workspaceFolders: [{uri: {fsPath: process.cwd()}}],
        getConfiguration: section =>
            ({get: key => JSON.parse(settings)[key] ?? defaults[`${section}.${key}`].default}),
        onDidOpenTextDocument: listener => onOpen = listener,
        onDidGrantWorkspaceTrust() {},
        onDidChangeConfiguration() {},
    },
    languages: {
        match: (selector, file) =>
            selector.some(({pattern}) => pattern?.split(/[.{,}]/).includes(file.split('.').pop())),
    },
    window: {showErrorMessage: console.error},
};

class LanguageClient {
    constructor(id, name, server) { this.start = () => started.push(server); }
}

const load = Module._load;
Module._load = (name, ...rest) =>
    ({vscode, 'vscode-languageclient/node': {LanguageClient}})[name] ?? load(name, ...rest);

require(`${folder}/${manifest.main}`).activate({subscriptions: []});
for (const file of files) {
    vscode.workspace.textDocuments.push(file);
    onOpen();
}
console.log(JSON.stringify(started));
