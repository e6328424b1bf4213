import { byId } from './dom.ts';
import { Playground } from './playground.ts';
import { setUpTheme } from './theme.ts';

setUpTheme();
const playground = new Playground();

byId('add-file').onclick = () => playground.addFile();
byId('rename-file').onclick = () => playground.renameFile();
byId('delete-file').onclick = () => playground.deleteFile();
byId('format').onclick = () => playground.formatFile();
byId('copy-link').onclick = () => playground.copyLink();
byId('copy-output').onclick = () => playground.copyOutput();
byId('as-json').onchange = () => playground.setFormat('json');
byId('as-yaml').onchange = () => playground.setFormat('yaml');

addEventListener('keydown', (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key !== 's') return;
  event.preventDefault();
  playground.formatFile();
});
addEventListener('popstate', () => playground.openAddress());
addEventListener('pagehide', () => playground.leave());

playground.openAddress();
