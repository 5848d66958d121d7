/** The server's item in the status bar, shown beside Ferrule files. */
import * as vscode from "vscode";

export class Status {
  private readonly item = vscode.window.createStatusBarItem(
    "status",
    vscode.StatusBarAlignment.Left,
  );
  private readonly listeners = [
    vscode.window.onDidChangeActiveTextEditor(this.followEditor.bind(this)),
    // A change of language comes as a newly opened document.
    vscode.workspace.onDidOpenTextDocument(this.followEditor.bind(this)),
  ];

  constructor() {
    this.item.name = "Ferrule";
    this.item.command = "ferrule.showLog";
    this.followEditor();
  }

  showStarting(command: string): void {
    this.show("loading~spin", `Starting ${command}`);
  }

  showRunning(command: string, version = "of unknown version"): void {
    this.show("check", `ferrule-ls ${version} is running: ${command}`);
  }

  showWarning(problem: string): void {
    this.show("warning", problem, new vscode.ThemeColor("statusBarItem.warningBackground"));
  }

  showFailure(problem: string): void {
    this.show("error", problem, new vscode.ThemeColor("statusBarItem.errorBackground"));
  }

  dispose(): void {
    vscode.Disposable.from(this.item, ...this.listeners).dispose();
  }

  private show(icon: string, detail: string, background?: vscode.ThemeColor): void {
    const tooltip = new vscode.MarkdownString()
      .appendText(detail)
      .appendMarkdown("\n\n[Restart](command:ferrule.restartServer)")
      .appendMarkdown(" · [Show log](command:ferrule.showLog)");
    tooltip.isTrusted = { enabledCommands: ["ferrule.restartServer", "ferrule.showLog"] };
    this.item.text = `$(${icon}) Ferrule`;
    this.item.tooltip = tooltip;
    this.item.accessibilityInformation = { label: detail, role: "button" };
    this.item.backgroundColor = background;
  }

  private followEditor(): void {
    if (vscode.window.activeTextEditor?.document.languageId === "ferrule") {
      this.item.show();
    } else {
      this.item.hide();
    }
  }
}
