import { byId } from './dom.ts';
import { Remembered } from './storage.ts';

/** The page follows the system until the visitor picks the other scheme, and again once they pick the system's. */
export function setUpTheme(): void {
  const choice = new Remembered('localStorage', 'theme');
  const system = matchMedia('(prefers-color-scheme: dark)');
  const button = byId('theme');
  let chosen = choice.get();
  const isDark = (): boolean => (chosen === '' ? system.matches : chosen === 'dark');
  const apply = (): void => {
    document.documentElement.style.colorScheme = chosen;
    button.ariaPressed = String(isDark());
  };
  button.onclick = () => {
    const wanted = isDark() ? 'light' : 'dark';
    chosen = isDark() === system.matches ? wanted : '';
    choice.set(chosen);
    apply();
  };
  system.onchange = apply;
  apply();
}
