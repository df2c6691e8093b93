import './sign-in.css';
import { Client, describeProblem } from '@cleave/client';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { api } from '../api/api';
import { Brand } from './brand';

export function SignIn(): JSX.Element {
  const [usesToken, setUsesToken] = useState(false);
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState('');
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    document.title = 'Sign in · Console';
    setError('');
    form.current?.querySelector('input')?.focus();
  }, [usesToken]);

  const submit = async (event: SubmitEvent): Promise<void> => {
    event.preventDefault();
    if (isBusy) return;
    const fields = new FormData(event.currentTarget as HTMLFormElement);
    const valueOf = (name: string): string => fields.get(name) as string;
    setBusy(true);
    setError(
      await (usesToken
        ? signInWithToken(valueOf('token').trim())
        : signInWithPassword(valueOf('email'), valueOf('password'))),
    );
    setBusy(false);
  };

  return (
    <main class="sign-in">
      <Brand />
      <form class="card" ref={form} onSubmit={(event) => void submit(event)}>
        <div>
          <h1>Sign in</h1>
          <p>
            You need the <code>ops:manage</code> permission.
          </p>
        </div>
        {usesToken ? <TokenField /> : <PasswordFields />}
        {error && (
          <div class="notice bad" role="alert">
            {error}
          </div>
        )}
        <button class="primary" aria-disabled={isBusy}>
          Sign in
        </button>
      </form>
      <button class="quiet" onClick={() => setUsesToken(!usesToken)}>
        {usesToken ? 'Use a password' : 'Use an access token'}
      </button>
    </main>
  );
}

function PasswordFields(): JSX.Element {
  return (
    <>
      <label>
        E-mail
        <input name="email" inputMode="email" autocomplete="username" required />
      </label>
      <label>
        Password
        <input name="password" type="password" autocomplete="current-password" required />
      </label>
    </>
  );
}

function TokenField(): JSX.Element {
  return (
    <label>
      Access token
      <input name="token" type="password" autocomplete="off" pattern="\s*[!-~]+\s*" required />
    </label>
  );
}

/** Answers what went wrong, or nothing. */
async function signInWithPassword(email: string, password: string): Promise<string> {
  const answer = await api.signIn({ email, password });
  return answer.ok ? '' : describeProblem(answer.problem);
}

/** Tried first, so that a bad token gets its explanation here. */
async function signInWithToken(accessToken: string): Promise<string> {
  const trial = new Client({ baseUrl: location.origin });
  trial.useTokens({ accessToken });
  const answer = await trial.call('ops.GetEventStatus');
  if (answer.ok) api.useTokens({ accessToken });
  return answer.ok ? '' : describeProblem(answer.problem);
}
