type FilterValue = string | number | boolean | Date;

/** The conditions on one field of a list, such as `{ gte: 10, lt: 20 }`. */
export type Filter<Operator extends string> = {
  readonly [Name in Operator]?: Name extends 'in' ? readonly (string | number)[] : FilterValue;
};
