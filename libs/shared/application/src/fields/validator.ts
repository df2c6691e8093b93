import { fail, type FieldErrors, invalid, ok, type Result } from '@cleave/shared/domain';
import {
  getMetadataStorage,
  type ValidationArguments,
  type ValidatorConstraintInterface as Constraint,
} from 'class-validator';
import { type Class, oncePerClass } from '../metadata/trait';
import { bindingProblemsOf, type Problem } from './bind';
import { OBJECT_CHECK } from './decorators';
import { type Field, fieldsOf, type Rule } from './field-model';

const MAX_REPORTED_PROBLEMS = 100;

interface CompiledRule {
  readonly rule: Rule;
  readonly constraint: Constraint;
  readonly isAsync: boolean;
}

interface CompiledClass {
  readonly fields: readonly { readonly field: Field; readonly rules: readonly CompiledRule[] }[];
  readonly check?: (object: never) => FieldErrors | undefined;
}

interface Inspection {
  readonly problems: Problem[];
  /** Fields that binding has already blamed. */
  readonly skipped?: ReadonlySet<string>;
  readonly deferred: (() => Promise<void>)[];
}

/**
 * Runs class-validator's rules from a plan made once per class. The library's own `validate`
 * searches the rules of every class in the process for each object it is given.
 */
export class Validator {
  private readonly compiled = oncePerClass((type) => this.compile(type));

  /** `provided` finds the constraints that are Nest providers, so that they can use a database. */
  constructor(private readonly provided: (type: Class) => object | undefined = () => undefined) {}

  /** Asynchronous rules run last, and only on input that is otherwise valid. */
  validate<T extends object>(instance: T): Result<T> | Promise<Result<T>> {
    const problems = [...bindingProblemsOf(instance)];
    const skipped = problems.length > 0 ? new Set(problems.map(([path]) => path)) : undefined;
    const deferred: Inspection['deferred'] = [];
    this.inspect(instance, '', { problems, skipped, deferred });

    const verdict = (): Result<T> =>
      problems.length > 0 ? fail(invalid(byPath(problems))) : ok(instance);
    if (problems.length > 0 || deferred.length === 0) return verdict();
    return Promise.all(deferred.map((run) => run())).then(verdict);
  }

  private inspect(owner: object, prefix: string, inspection: Inspection): void {
    const { fields, check } = this.compiled(owner.constructor as Class);
    const { problems, skipped } = inspection;
    for (const { field, rules } of fields) {
      const path = prefix + field.name;
      const value = (owner as Record<string, unknown>)[field.name];
      if (skipped?.has(path) || !field.conditions.every((holds) => holds(owner, value))) continue;
      if (value === undefined) {
        problems.push([path, `${field.name} is required`]);
        continue;
      }
      for (const rule of rules) apply(rule, owner, value, path, inspection);
      if (field.nested) this.inspectNested(value, path, inspection);
    }
    if (!check || problems.length > 0) return;
    for (const [path, messages] of Object.entries(check(owner as never) ?? {})) {
      problems.push(...messages.map((message): Problem => [prefix + path, message]));
    }
  }

  private inspectNested(value: unknown, path: string, inspection: Inspection): void {
    if (Array.isArray(value)) {
      value.forEach((item, index) => {
        this.inspectNested(item, `${path}[${index}]`, inspection);
      });
    } else if (value) {
      this.inspect(value, `${path}.`, inspection);
    }
  }

  private compile(type: Class): CompiledClass {
    const compileRule = (rule: Rule): CompiledRule[] =>
      getMetadataStorage()
        .getTargetValidatorConstraints(rule.constraintCls)
        .map((known) => ({
          rule,
          constraint: (this.provided(known.target as Class) ?? known.instance) as Constraint,
          isAsync: known.async,
        }));
    const fields = [...fieldsOf(type).values()];
    return {
      fields: fields.map((field) => ({ field, rules: field.rules.flatMap(compileRule) })),
      check: OBJECT_CHECK.of(type),
    };
  }
}

function apply(
  { rule, constraint, isAsync }: CompiledRule,
  object: object,
  value: unknown,
  path: string,
  { problems, deferred }: Inspection,
): void {
  if (rule.validateIf && !rule.validateIf(object, value)) return;
  const { propertyName: property, constraints } = rule;
  const args = { targetName: object.constructor.name, property, object, value, constraints };
  const judge = (item: unknown, itemPath: string): void => {
    const verdict = isAsync ? undefined : constraint.validate(item, args);
    if (verdict === true) return;
    const blame = (): void => void problems.push([itemPath, messageFor(rule, constraint, args)]);
    if (!isAsync && typeof verdict !== 'object') return verdict ? undefined : blame();
    deferred.push(async () => {
      if (!(await (verdict ?? constraint.validate(item, args)))) blame();
    });
  };
  if (!rule.each || !Array.isArray(value)) return judge(value, path);
  value.forEach((item, index) => {
    if (item !== undefined) judge(item, `${path}[${index}]`);
  });
}

function messageFor(rule: Rule, constraint: Constraint, args: ValidationArguments): string {
  const custom = typeof rule.message === 'function' ? rule.message(args) : rule.message;
  const template = custom || constraint.defaultMessage?.(args) || '$property is not valid';
  return template.replace(/\$(property|value|target|constraint(\d+))/g, (_, token, index) => {
    if (index) return [args.constraints[Number(index) - 1]].flat().join(', ');
    if (token === 'value') return String(args.value);
    return token === 'target' ? args.targetName : args.property;
  });
}

function byPath(problems: readonly Problem[]): FieldErrors {
  // A map, because a path is the caller's text and may be `__proto__`.
  const messages = new Map<string, string[]>();
  for (const [path, message] of problems.slice(0, MAX_REPORTED_PROBLEMS)) {
    messages.set(path, [...(messages.get(path) ?? []), message]);
  }
  return Object.fromEntries(messages);
}
