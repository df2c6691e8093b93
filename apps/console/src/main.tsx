import './styles/theme.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/content.css';
import { type JSX, render } from 'preact';
import { useIsSignedIn } from './api/api';
import { Shell } from './shell/shell';
import { SignIn } from './shell/sign-in';
import { restoreTheme } from './shell/theme';

function Console(): JSX.Element {
  return useIsSignedIn() ? <Shell /> : <SignIn />;
}

restoreTheme();
render(<Console />, document.body);
