import { types } from 'node:util';
import {
  getMetadataStorage,
  type ValidationArguments,
  type ValidatorConstraintInterface as Constraint,
} from 'class-validator';
import type { Class } from '../metadata/trait';
import type { Field, Rule } from './field-model';

/** Finds the constraints that are Nest providers, so that they can use a database. */
export type ProvidedConstraints = (type: Class) => object | undefined;

/** A rule together with the constraint that judges it. */
export interface CompiledRule {
  readonly rule: Rule;
  readonly constraint: Constraint;
  readonly isAsync: boolean;
}

export function compileRules({ rules }: Field, provided: ProvidedConstraints): CompiledRule[] {
  return rules.flatMap((rule) =>
    getMetadataStorage()
      .getTargetValidatorConstraints(rule.constraintCls)
      .map((known) => {
        const constraint = (provided(known.target as Class) ?? known.instance) as Constraint;
        const isAsync = known.async || types.isAsyncFunction(constraint.validate);
        return { rule, constraint, isAsync };
      }),
  );
}

export function messageFor({ rule, constraint }: CompiledRule, args: ValidationArguments): string {
  const custom = typeof rule.message === 'function' ? rule.message(args) : rule.message;
  const template = custom || constraint.defaultMessage?.(args) || '$property is not valid';
  return template.replace(/\$(property|value|target|constraint(\d+))/g, (_, token, index) => {
    if (index) return [args.constraints[Number(index) - 1]].flat().join(', ');
    if (token === 'value') return String(args.value);
    return token === 'target' ? args.targetName : args.property;
  });
}
