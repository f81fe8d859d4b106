import { execFileSync } from 'node:child_process';
import { arch, availableParallelism, cpus, loadavg, totalmem, type } from 'node:os';

const versionOf = (program, flag) =>
  /\d+(\.\d+)+/.exec(execFileSync(program, [flag], { encoding: 'utf8' }))[0];

export default () => [
  [
    ['Processor', 'Cores', 'Memory', 'System', 'Node', 'FFmpeg', 'SoX', 'Load at the start'],
    [
      cpus()[0].model,
      String(availableParallelism()),
      `${Math.round(totalmem() / 2 ** 30)} GiB`,
      `${type()} ${arch()}`,
      process.versions.node,
      versionOf('ffmpeg', '-version'),
      versionOf('sox', '--version'),
      loadavg()[0].toFixed(1),
    ],
  ],
];
