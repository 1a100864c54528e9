import { render } from 'preact';
import { App } from './app.tsx';
import { listenForKeys } from './keys.ts';
import { followRuns } from './state/runs.ts';

followRuns();
listenForKeys();
render(<App />, document.body);
