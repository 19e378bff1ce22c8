// What the editor's extension takes from its host, for the type check.
declare function require(module: string): any;
declare const module: {exports: object};
declare const __dirname: string;
declare module 'vscode';
declare module 'vscode-languageclient/node';
