/** Why a generator will not do what it was asked. Nx prints the message and writes nothing. */
export class Refusal extends Error {
  override readonly name: string = 'Refusal';
}
