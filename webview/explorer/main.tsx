import { createRoot } from 'react-dom/client';
import { App } from './app';
import { editorHost } from './editor-host';

const root = document.getElementById('root');
if (root) createRoot(root).render(<App host={editorHost()} />);
