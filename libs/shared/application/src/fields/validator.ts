import { types } from 'node:util';
import { fail, type FieldErrors, invalid, ok, type Result } from '@cleave/shared/domain';
import type { ValidationArguments } from 'class-validator';
import { type Class, oncePerClass } from '../metadata/trait';
import { bindingProblemsOf, type Problem } from './bind';
import {
  type CompiledRule,
  compileRules,
  messageFor,
  type ProvidedConstraints,
} from './compiled-rule';
import { OBJECT_CHECK } from './decorators';
import { type Field, fieldsOf, fieldsWithin } from './field-model';

const MAX_REPORTED_PROBLEMS = 100;

type Verdict<T> = Result<T> | Promise<Result<T>>;

interface CompiledField {
  readonly field: Field;
  readonly rules: readonly CompiledRule[];
}

interface CompiledClass {
  readonly fields: readonly CompiledField[];
  readonly check?: (object: never) => FieldErrors | undefined;
}

interface Inspection {
  readonly runsAsyncRules: boolean;
  readonly problems: Problem[];
  /** Fields that binding has already blamed. */
  readonly skipped?: ReadonlySet<string>;
  readonly deferred: (() => Promise<void>)[];
  /** What rules threw. One that compares fields may well trip over another field's bad value. */
  readonly errors: unknown[];
}

/**
 * Runs class-validator's rules from a plan made once per class. The library's own `validate`
 * searches the rules of every class in the process for each object it is given.
 */
export class Validator {
  private readonly compiled = oncePerClass((type): CompiledClass => ({
    fields: [...fieldsOf(type).values()].map((field) => ({
      field,
      rules: compileRules(field, this.provided),
    })),
    check: OBJECT_CHECK.of(type),
  }));

  constructor(private readonly provided: ProvidedConstraints = () => undefined) {}

  /** Asynchronous rules run last, and only on input that is otherwise valid. */
  validate<T extends object>(instance: T): Verdict<T> {
    return this.judge(instance, true);
  }

  /** Leaves out the rules that are declared asynchronous. */
  validateShape<T extends object>(instance: T): Verdict<T> {
    return this.judge(instance, false);
  }

  hasAsyncRules(type: Class): boolean {
    const rules = fieldsWithin(type).flatMap((field) => compileRules(field, this.provided));
    return rules.some(({ isAsync }) => isAsync);
  }

  private judge<T extends object>(instance: T, runsAsyncRules: boolean): Verdict<T> {
    const problems = [...bindingProblemsOf(instance)];
    const skipped = problems.length > 0 ? new Set(problems.map(([path]) => path)) : undefined;
    const inspection: Inspection = { runsAsyncRules, problems, skipped, deferred: [], errors: [] };
    this.inspect(instance, '', inspection);

    const { deferred, errors } = inspection;
    if (problems.length === 0 && errors.length > 0) throw errors[0];
    if (problems.length > 0 || deferred.length === 0) return verdictOn(instance, problems);
    return Promise.all(deferred.map((run) => run())).then(() => verdictOn(instance, problems));
  }

  private inspect(owner: object, prefix: string, inspection: Inspection): void {
    const { fields, check } = this.compiled(owner.constructor as Class);
    for (const field of fields) this.inspectField(field, owner, prefix, inspection);
    const { problems } = inspection;
    if (!check || problems.length > 0) return;
    for (const [path, messages] of Object.entries(check(owner as never) ?? {})) {
      problems.push(...messages.map((message): Problem => [prefix + path, message]));
    }
  }

  private inspectField(
    { field, rules }: CompiledField,
    owner: object,
    prefix: string,
    inspection: Inspection,
  ): void {
    const path = prefix + field.name;
    const value = (owner as Record<string, unknown>)[field.name];
    if (inspection.skipped?.has(path) || !isDue(field, owner, value, inspection)) return;
    if (value === undefined) {
      inspection.problems.push([path, `${field.name} is required`]);
      return;
    }
    const targetName = owner.constructor.name;
    for (const compiled of rules) {
      const { constraints } = compiled.rule;
      const args = { targetName, property: field.name, object: owner, value, constraints };
      try {
        apply(compiled, args, path, inspection);
      } catch (error) {
        inspection.errors.push(error);
      }
    }
    if (field.nested) this.inspectNested(value, path, inspection);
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
}

function isDue(
  { conditions }: Field,
  owner: object,
  value: unknown,
  { errors }: Inspection,
): boolean {
  try {
    return conditions.every((holds) => holds(owner, value));
  } catch (error) {
    errors.push(error);
    return false;
  }
}

function apply(
  compiled: CompiledRule,
  args: ValidationArguments,
  path: string,
  inspection: Inspection,
): void {
  const { rule, isAsync } = compiled;
  const value: unknown = args.value;
  if (isAsync && !inspection.runsAsyncRules) return;
  if (rule.validateIf && !rule.validateIf(args.object, value)) return;
  if (!rule.each || !Array.isArray(value)) return applyTo(value, compiled, args, path, inspection);
  value.forEach((item, index) => {
    if (item !== undefined) applyTo(item, compiled, args, `${path}[${index}]`, inspection);
  });
}

function applyTo(
  value: unknown,
  compiled: CompiledRule,
  args: ValidationArguments,
  path: string,
  { problems, deferred }: Inspection,
): void {
  const { constraint, isAsync } = compiled;
  const holds = isAsync ? undefined : constraint.validate(value, args);
  if (holds === true) return;
  const blame = (): void => void problems.push([path, messageFor(compiled, args)]);
  if (!isAsync && !types.isPromise(holds)) return holds ? undefined : blame();
  // A rule that was not declared asynchronous is running already, and may never be awaited.
  if (types.isPromise(holds)) holds.catch(() => undefined);
  deferred.push(async () => {
    if (!(await (holds ?? constraint.validate(value, args)))) blame();
  });
}

function verdictOn<T>(instance: T, problems: readonly Problem[]): Result<T> {
  if (problems.length === 0) return ok(instance);
  // A map, because a path is the caller's text and may be `__proto__`.
  const messages = new Map<string, string[]>();
  for (const [path, message] of problems.slice(0, MAX_REPORTED_PROBLEMS)) {
    messages.set(path, [...(messages.get(path) ?? []), message]);
  }
  return fail(invalid(Object.fromEntries(messages)));
}
