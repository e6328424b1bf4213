import { VARIABLE_KINDS, type Variable } from '../core/project.ts';
import { byId, element } from './dom.ts';

const LABELS: Readonly<Record<Variable['kind'], string>> = {
  'ext-str': 'External string',
  'ext-code': 'External code',
  'tla-str': 'Argument string',
  'tla-code': 'Argument code',
};

/** Draws a row for each variable, and writes each change into the array. */
export function showVariables(variables: Variable[], onEdit: () => void): void {
  const rows = byId('variables');
  const showCount = (): void => {
    byId('variable-count').textContent = variables.length === 0 ? '' : String(variables.length);
  };

  const rowOf = (variable: Variable): HTMLElement => {
    const kind = element('select', { ariaLabel: 'Kind' }, ...VARIABLE_KINDS.map((id) => new Option(LABELS[id], id)));
    const plain = { spellcheck: false, autocapitalize: 'off' };
    const name = element('input', { ...plain, ariaLabel: 'Name', placeholder: 'name', value: variable.name });
    const value = element('textarea', { ...plain, ariaLabel: 'Value', placeholder: 'value', rows: 1 }, variable.value);
    const remove = element('button', { ariaLabel: 'Remove variable', title: 'Remove', className: 'quiet' }, '×');
    const row = element('div', { className: 'variable', role: 'group' }, kind, name, value, remove);
    kind.value = variable.kind;
    row.oninput = () => {
      Object.assign(variable, { kind: kind.value, name: name.value.trim(), value: value.value });
      onEdit();
    };
    remove.onclick = () => {
      variables.splice(variables.indexOf(variable), 1);
      row.remove();
      byId('add-variable').focus();
      showCount();
      onEdit();
    };
    return row;
  };

  byId('add-variable').onclick = () => {
    const variable: Variable = { kind: 'ext-str', name: '', value: '' };
    variables.push(variable);
    rows.appendChild(rowOf(variable)).querySelector('input')?.focus();
    showCount();
    onEdit();
  };
  rows.replaceChildren(...variables.map(rowOf));
  byId<HTMLDetailsElement>('variables-pane').open = variables.length > 0;
  showCount();
}
