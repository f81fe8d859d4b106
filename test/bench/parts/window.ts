import { measureInterface } from '../interface.ts';

export default async () => [
  ['What', 'Measured', 'Target'],
  ...(await measureInterface()).map(({ name, value, unit, target }) => [
    name,
    `${Number(value.toPrecision(3))} ${unit}`,
    typeof target === 'number' ? `${target} ${unit}` : target,
  ]),
];
