import type { JSX } from 'preact';

export function Brand(): JSX.Element {
  return (
    <div class="brand">
      <img src="/console/icon.svg" alt="" width={22} height={22} />
      Console
    </div>
  );
}
