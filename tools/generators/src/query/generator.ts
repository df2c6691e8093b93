import { join } from 'node:path';
import { parseFields } from '../fields/parse-fields';
import { defineGenerator } from '../running/generator';
import { Refusal } from '../running/refusal';
import { addUseCase } from '../use-case/add-use-case';
import { Piece, type PieceOptions } from '../use-case/piece';

interface Options extends PieceOptions {
  readonly fields?: string;
}

export default defineGenerator<Options>((workspace, options) => {
  const query = new Piece(workspace, 'query', options);
  const fields = parseFields(options.fields);
  const money = fields.find(({ isMoney }) => isMoney);
  if (money) {
    throw new Refusal(`${money.name} cannot be money: a query's fields come from its URL.`);
  }
  const url = addUseCase(workspace, query, join(__dirname, 'files'), fields);
  return [
    `Write its view and its handler, and say who may run it, in ${query.path}.`,
    `Run npm start, and try GET ${url} at /docs.`,
  ];
});
