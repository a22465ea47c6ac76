import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  // An application would install the package; this page runs on the sources beside it.
  resolve: { alias: { 'rxjs-event-time': fileURLToPath(new URL('../../lib/index.ts', import.meta.url)) } },
});
