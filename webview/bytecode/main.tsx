import { createRoot } from 'react-dom/client';
import '../shared/base.css';
import { App } from './app';

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
