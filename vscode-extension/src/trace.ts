import * as vscode from "vscode";

/**
 * The client library traces only to a channel whose level is Trace, whatever the setting says.
 * This view of the log takes its level from `ferrule.trace.server`, so the setting alone is enough.
 */
export function traceChannel(log: vscode.LogOutputChannel): vscode.LogOutputChannel {
  return {
    ...log,
    get logLevel() {
      return levelBySetting();
    },
    onDidChangeLogLevel: (listener: (level: vscode.LogLevel) => unknown) =>
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("ferrule.trace")) {
          listener(levelBySetting());
        }
      }),
    trace(message) {
      log.info(message);
    },
  };
}

function levelBySetting(): vscode.LogLevel {
  const setting = vscode.workspace.getConfiguration("ferrule").get<string>("trace.server");
  return setting === "off" ? vscode.LogLevel.Info : vscode.LogLevel.Trace;
}
