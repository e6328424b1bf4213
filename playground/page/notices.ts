import { byId } from './dom.ts';

const TOAST_MS = 4000;
let toastTimer: number | undefined;

/** Says in passing that something was done. */
export function toast(text: string): void {
  byId('toast').textContent = text;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => byId('toast').replaceChildren(), TOAST_MS);
}

/** Stays until it is dismissed, or replaced. The empty text takes it away. */
export function warn(text: string): void {
  byId('warning').hidden = text === '';
  byId('warning-text').textContent = text;
}

byId('dismiss').onclick = () => warn('');
