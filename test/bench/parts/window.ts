import { METHOD, measureInterface } from '../interface.ts';
import { ROLL_METHOD, measureRoll } from '../piano-roll.ts';

export default async function () {
  const rows = [...(await measureInterface()), ...(await measureRoll())].map(
    ({ name, value, unit, target }) => [
      name,
      `${Number(value.toPrecision(3))} ${unit}`,
      typeof target === 'number' ? `${target} ${unit}` : target,
    ],
  );
  return [`${METHOD} ${ROLL_METHOD}`, [['What', 'Measured', 'Target'], ...rows]];
}
