import type { Locator, Page } from 'playwright-core';

/** One tree view of the side bar. */
export class TreeView {
  private readonly pane: Locator;

  constructor(
    private readonly page: Page,
    title,
  ) {
    this.pane = page
      .locator('.pane')
      .filter({ has: page.locator('.pane-header .title', { hasText: title }) });
  }

  /** Of the rows in view, from the top. */
  labels() {
    return this.pane
      .locator('.monaco-list-rows > .monaco-list-row')
      .evaluateAll((rows) =>
        rows
          .sort((a, b) => Number(a.dataset.index) - Number(b.dataset.index))
          .map((row) => row.querySelector('.label-name').textContent.trim()),
      );
  }

  item(label) {
    return this.pane
      .locator('.monaco-list-rows > .monaco-list-row')
      .filter({ has: this.page.locator('.label-name').getByText(label, { exact: true }) });
  }

  async toggle() {
    await this.pane.locator('.pane-header .title').click();
  }

  async clickButton(label, button) {
    await this.item(label).hover();
    await this.item(label).getByRole('button', { name: button, exact: true }).click();
  }

  async chooseFromMenu(label, entry) {
    await this.item(label).click({ button: 'right' });
    // A menu ignores clicks for a moment after it opens, but not the keyboard.
    await this.page.getByRole('menuitem', { name: entry }).hover();
    await this.page.keyboard.press('Enter');
  }
}
