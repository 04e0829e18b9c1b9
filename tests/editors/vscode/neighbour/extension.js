const vscode = require("vscode");

exports.activate = () => {
  vscode.languages.registerFoldingRangeProvider("haskell", {
    provideFoldingRanges: () => [new vscode.FoldingRange(1, 3)],
  });
  vscode.languages.registerDocumentFormattingEditProvider("haskell", {
    provideDocumentFormattingEdits: () => [
      vscode.TextEdit.insert(new vscode.Position(0, 0), "-- formatted by the neighbour\n"),
    ],
  });
};
