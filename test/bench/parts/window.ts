import { METHOD, measureInterface } from '../interface.ts';

export default async function () {
  const rows = (await measureInterface()).map(({ name, value, unit, target }) => [
    name,
    `${Number(value.toPrecision(3))} ${unit}`,
    typeof target === 'number' ? `${target} ${unit}` : target,
  ]);
  return [METHOD, [['What', 'Measured', 'Target'], ...rows]];
}
