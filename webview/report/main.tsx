import './theme.css';
import { createRoot } from 'react-dom/client';
import { answererOf } from '../../extension/insight/answerer';
import type { Ask } from '../../extension/insight/answers';
import { decodeSnapshot } from '../../extension/insight/snapshot';
import { App } from '../explorer/app';

const dark = matchMedia('(prefers-color-scheme: dark)');
// The toolkit reads the theme's colours again when this class changes.
const followTheme = () => (document.body.className = dark.matches ? 'vscode-dark' : 'vscode-light');
dark.addEventListener('change', followTheme);
followTheme();

const answerer = decodeSnapshot(document.getElementById('snapshot')?.textContent ?? '').then(answererOf);
const ask: Ask = async (question) => (await answerer)(question);
const root = document.getElementById('root');
if (root) createRoot(root).render(<App host={{ ask, exportTrace: (build) => void downloadTrace(build) }} />);

async function downloadTrace(build: number): Promise<void> {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([await ask({ type: 'trace', build })], { type: 'application/json' }));
  link.download = `spelter-build-${build}.trace.json`;
  link.click();
}
