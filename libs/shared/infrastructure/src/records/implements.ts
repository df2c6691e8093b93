import { type AbstractClass, type Class, Trait } from '@cleave/shared/application';
import { applyDecorators, Injectable } from '@nestjs/common';

export const IMPLEMENTED_PORT = new Trait<AbstractClass>();

/** Makes this class the one that is injected wherever the port is asked for. */
export function Implements<Port extends object>(
  port: AbstractClass<Port>,
): (adapter: Class<NoInfer<Port>>) => void {
  return applyDecorators(Injectable(), IMPLEMENTED_PORT.mark(port));
}
