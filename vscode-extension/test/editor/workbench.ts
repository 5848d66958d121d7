/** VS Code's window, used as a person would: by keys and clicks, reading what is on the screen. */
import type { Locator, Page } from "playwright-core";

import { PATIENCE } from "./code-server";

/** How long to look for the effect of a key before pressing it again. */
const RETRY_INTERVAL = 10_000;

export class Workbench {
  readonly editor: Locator;

  constructor(readonly page: Page) {
    this.editor = page.locator(".editor-group-container.active .editor-instance");
  }

  async open(name: string): Promise<void> {
    const tab = this.page.locator(".tab.active", { hasText: name });
    const entry = this.page.locator(".explorer-folders-view").getByText(name, { exact: true });
    await this.repeatUntil(tab, async () => {
      await this.press("Escape");
      await entry.dblclick({ timeout: RETRY_INTERVAL });
    });
    await this.editor.locator(".view-line").first().waitFor();
  }

  /** Chooses an entry of the command palette. */
  async command(title: string): Promise<void> {
    const input = this.page.locator(".quick-input-box input");
    const entry = this.pickerEntry(title);
    await this.repeatUntil(entry, async () => {
      await this.press("Escape", "F1");
      await input.fill(`>${title}`, { timeout: RETRY_INTERVAL });
    });
    await entry.click();
  }

  pickerEntry(label: string): Locator {
    const labels = this.page.locator(".quick-input-list .label-name");
    return labels.getByText(label, { exact: true }).first();
  }

  /** Puts the cursor in a word of the first line that holds `line`. */
  async click(line: string, word: string): Promise<void> {
    await this.line(line).getByText(new RegExp(`^\\s*${word}\\s*$`)).first().click();
  }

  line(text: string | RegExp): Locator {
    return this.editor.locator(".view-lines .view-line", { hasText: text }).first();
  }

  /** VS Code stops asking for lenses when the editor loses the focus. */
  async codeLens(title: string): Promise<Locator> {
    const lenses = this.editor.locator(".codelens-decoration a");
    const lens = lenses.getByText(title, { exact: true }).first();
    await this.repeatUntil(lens, () => this.editor.locator(".view-line").first().click());
    return lens;
  }

  async runCodeLens(title: string): Promise<void> {
    await (await this.codeLens(title)).click();
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.insertText(text);
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  /** Waits for the status bar's count of errors in the whole workspace. */
  async hasErrors(count: number): Promise<void> {
    const hasText = new RegExp(`^\\s*${String(count)}\\s`);
    await this.page.locator('[id="status.problems"]', { hasText }).waitFor();
  }

  async statusSays(detail: string): Promise<void> {
    await this.page.locator(`[id="ferrule-ls.ferrule.status"][aria-label*="${detail}"]`).waitFor();
  }

  notification(text: string): Locator {
    return this.page.locator(".notification-list-item", { hasText: text }).first();
  }

  terminal(text: string): Locator {
    return this.page.locator(".terminal-wrapper.active .xterm-rows", { hasText: text });
  }

  /** The mark beside a test that has not run, or that has this result. */
  gutterMark(state: "run" | "passed" | "failed" | "error"): Locator {
    return this.editor.locator(`.testing-run-glyph.codicon-testing-${state}-icon`).first();
  }

  /** A row of the Test Explorer. */
  testRow(name: string): Locator {
    return this.page.locator(".test-explorer").getByRole("treeitem", { name }).first();
  }

  /** A row's label names a state too, but VS Code doesn't always renew it. */
  testIcon(name: string, state: "passed" | "failed" | "running"): Locator {
    const icon = state === "running" ? "loading" : `testing-${state}-icon`;
    return this.testRow(name).locator(`.codicon-${icon}`);
  }

  async toggleBreakpoint(line: string): Promise<void> {
    await this.line(line).click();
    await this.press("F9");
    await this.editor.locator(".codicon-debug-breakpoint").first().waitFor();
  }

  /** Waits for a local with this value. */
  async variable(name: string, value: string): Promise<Locator> {
    const rows = this.page.locator(".debug-variables .monaco-list-row");
    const row = rows.filter({ hasText: new RegExp(`^\\s*${name}\\b`) }).filter({ hasText: value });
    await row.waitFor();
    return row;
  }

  callStack(name: string): Locator {
    return this.page.locator(".debug-call-stack .stack-frame").getByText(name, { exact: true });
  }

  debugConsole(text: string): Locator {
    return this.page.locator(".repl .monaco-list-row", { hasText: text }).first();
  }

  problem(text: string): Locator {
    return this.page.locator(".markers-panel .monaco-list-row", { hasText: text }).first();
  }

  /** Waits for text in a web view, such as the Markdown preview, which lies two frames deep. */
  async webViewShows(text: string): Promise<void> {
    const outer = this.page.frameLocator("iframe.webview.ready");
    await outer.frameLocator("#active-frame").getByText(text).first().waitFor();
  }

  /** Keeps a picture of the window in build/, for a person to look at. */
  async photograph(name: string): Promise<void> {
    await this.page.screenshot({ path: `build/${name}.png` });
  }

  output(text: string): Locator {
    return this.page.locator(".output-view .view-lines", { hasText: text });
  }

  async hover(line: string, word: string, expected: string): Promise<void> {
    const popup = this.editor.locator(".monaco-hover:visible", { hasText: expected });
    await this.repeatUntil(popup, async () => {
      await this.press("Escape");
      await this.click(line, word);
      await this.press("Control+k", "Control+i");
    });
  }

  /** Opens the menu of code actions, in which this one must be the first choice. */
  async offerCodeAction(line: string, word: string, title: string): Promise<void> {
    const action = this.page.locator(".action-widget .monaco-list-row.focused", { hasText: title });
    await this.repeatUntil(action, async () => {
      await this.press("Escape");
      await this.click(line, word);
      await this.press("Control+.");
    });
  }

  /** A window that is still starting may lose a key, and a popup closes when the focus moves. */
  private async repeatUntil(effect: Locator, cause: () => Promise<void>): Promise<void> {
    const deadline = Date.now() + PATIENCE;
    for (;;) {
      try {
        await cause();
        await effect.waitFor({ timeout: RETRY_INTERVAL });
        return;
      } catch (error) {
        if (Date.now() > deadline) {
          throw error;
        }
      }
    }
  }
}
