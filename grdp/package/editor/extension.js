// Starts `grdp lsp` for grammars, and `grdp lsp --grammar G` for each language in the settings. A
// server starts when the first of its files is opened.
'use strict';

const vscode = require('vscode');

/** @typedef {{name: string, args: string[], selector: object[], client?: any}} Server */

/** @type {Server[]} */
let servers = [];

/** @returns {Server[]} */
function serversInSettings() {
    const settings = vscode.workspace.getConfiguration('grdp');
    const grammars = [{scheme: 'file', pattern: settings.get('grammars')}];
    const all = [{
        name: 'grdp',
        args: ['lsp'],
        selector:
            [...grammars, ...['file', 'untitled'].map(scheme => ({scheme, language: 'grdp'}))],
    }];
    for (const [pattern, grammar] of Object.entries(settings.get('languages'))) {
        all.push({
            name: `grdp: ${grammar}`,
            args: ['lsp', '--grammar', grammar],
            selector: [{scheme: 'file', pattern}],
        });
    }
    return all;
}

/** @param {Server} server */
async function start(server) {
    const command = vscode.workspace.getConfiguration('grdp').get('path');
    const cwd = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
    server.client = null;
    try {
        // It is loaded here, so that its absence gets a message that says what to do.
        const {LanguageClient} = require('vscode-languageclient/node');
        server.client = new LanguageClient(
            'grdp', server.name, {command, args: server.args, options: {cwd}},
            {documentSelector: server.selector});
        await server.client.start();
    } catch (error) {
        const remedy = server.client ? 'Check the settings grdp.path and grdp.languages.' :
                                       `Run "npm install" in ${__dirname}.`;
        vscode.window.showErrorMessage(
            `"${command} ${server.args.join(' ')}" did not start. ${remedy}`);
    }
}

function startThoseNeeded() {
    for (const server of servers) {
        const isNeeded = vscode.workspace.textDocuments.some(
            (/** @type {object} */ document) => vscode.languages.match(server.selector, document));
        if (isNeeded && server.client === undefined) start(server);
    }
}

function deactivate() {
    return Promise.allSettled(servers.splice(0).map(server => server.client?.dispose()));
}

function restart() {
    deactivate();
    servers = serversInSettings();
    startThoseNeeded();
}

/** @param {{subscriptions: object[]}} context */
function activate(context) {
    context.subscriptions.push(
        vscode.workspace.onDidOpenTextDocument(startThoseNeeded),
        vscode.workspace.onDidGrantWorkspaceTrust(restart),
        vscode.workspace.onDidChangeConfiguration((/** @type {any} */ change) => {
            if (change.affectsConfiguration('grdp')) restart();
        }));
    restart();
}

module.exports = {
    activate,
    deactivate
};
