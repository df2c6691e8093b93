import { join } from 'node:path';
import { parseFields } from '../fields/parse-fields';
import { defineGenerator } from '../running/generator';
import { addUseCase } from '../use-case/add-use-case';
import { Piece, type PieceOptions } from '../use-case/piece';

interface Options extends PieceOptions {
  readonly fields?: string;
}

export default defineGenerator<Options>((workspace, options) => {
  const command = new Piece(workspace, 'command', options);
  const url = addUseCase(workspace, command, join(__dirname, 'files'), parseFields(options.fields));
  return [
    `Write its handler, and say who may run it, in ${command.path}.`,
    `Run npm start, and try POST ${url} at /docs.`,
  ];
});
