// Working the mixer, the rack and the dialogs as a person does.
import { expect } from '@playwright/test';

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const slider = (scope, name) => scope.getByRole('slider', { name, exact: true });
export const dialog = (page, name) => page.getByRole('dialog', { name });
export const panel = (page) => page.getByRole('region', { name: 'Mixer and effects' });
export const strip = (page, name) => page.getByRole('group', { name: `${name} strip`, exact: true });
export const card = (page, name) => panel(page).getByRole('group', { name, exact: true });
export const menuItem = (page, name) => page.locator('[role^=menuitem]').filter({ hasText: name }).last();

export const expectValue = (control, text) => expect(control).toHaveAttribute('aria-valuetext', text);

/** Follows entries down through the open menu, and waits for it to close. */
export async function pick(page, ...names) {
  for (const name of names) await menuItem(page, name).click();
  await expect(page.getByRole('menu')).toHaveCount(0);
}

/** Runs a command from the palette. */
export async function runCommand(page, label) {
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('dialog').getByRole('combobox').fill(label);
  await page.getByRole('option', { name: label }).first().click();
}

export async function centreOf(locator) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Presses in the middle of an element and moves the pointer, which stays down. */
export async function grab(locator, { right = 0, up = 0 }) {
  const { x, y } = await centreOf(locator);
  const { mouse } = locator.page();
  await mouse.move(x, y);
  await mouse.down();
  await mouse.move(x + right, y - up, { steps: 4 });
}

export async function dragBy(locator, distance) {
  await grab(locator, distance);
  await locator.page().mouse.up();
}

export async function typeValue(control, text) {
  await control.press('Enter');
  await control.page().keyboard.type(text);
  await control.page().keyboard.press('Enter');
}

/** Adds the best match for `search` to the selected strip. */
export async function addEffect(page, search) {
  await page.keyboard.press('Shift+E');
  await dialog(page, 'Add an effect').getByRole('combobox').fill(search);
  await expect(page.getByRole('dialog').getByRole('option', { selected: true })).toContainText(search);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toHaveCount(0);
}

/** Answers the browser's file chooser. */
export async function choosePath(page, path) {
  const address = page.getByRole('textbox', { name: 'Path' });
  await expect(address).not.toHaveValue('');
  await address.fill(path);
  await address.press('Enter');
}

/** Whether a canvas has any pixel near a colour token, such as `play` for a live signal. */
export function showsColor(canvas, token) {
  return canvas.evaluate((element, name) => {
    const hex = getComputedStyle(element).getPropertyValue(`--${name}`).trim();
    const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
    const { data } = element.getContext('2d').getImageData(0, 0, element.width, element.height);
    for (let at = 0; at < data.length; at += 4)
      if (data[at + 3] > 100 && wanted.every((level, index) => Math.abs(data[at + index] - level) < 12))
        return true;
    return false;
  }, token);
}

/** The number in a text such as `−12.0 dB`. */
export const numberIn = (text) => Number(/-?[\d.]+/.exec(text.replace('−', '-'))?.[0]);
