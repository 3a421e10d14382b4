/** A page may acquire this only once. */
export const vscode = acquireVsCodeApi();
