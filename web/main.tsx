import { render } from 'preact';
import { App } from './shell/app.tsx';
import './styles/base.css';
import './styles/shell.css';
import './styles/parts.css';
import './styles/map.css';
import './styles/pages.css';
import { t } from './words/words.ts';

document.documentElement.lang = t.language;
document.documentElement.dir = t.direction;
render(<App />, document.body);
