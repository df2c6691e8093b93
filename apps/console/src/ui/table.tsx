import './table.css';
import type { ComponentChildren, JSX } from 'preact';

export interface Column<Row> {
  readonly heading: string;
  readonly cell: (row: Row) => ComponentChildren;
  readonly kind?: 'number' | 'actions';
}

interface Props<Row> {
  readonly rows: readonly Row[];
  readonly keyOf: (row: Row) => string;
  readonly columns: readonly Column<Row>[];
}

/** In a narrow window each row becomes a block, with the headings beside its cells. */
export function Table<Row>({ rows, keyOf, columns }: Props<Row>): JSX.Element {
  return (
    <table>
      <thead>
        <tr>
          {columns.map(({ heading, kind }) => (
            <th scope="col" class={kind}>
              <span>{heading}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {columns.map(({ heading, kind, cell }) => (
              <td class={kind} data-heading={heading}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
