import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** What is compiled into a package that we use, where no bundler can see it, and words that its notice must have. */
const NOTICES = {
  LAME: /LAME Project[^]*Lesser General Public/,
  mpg123: /mpg123 project[^]*Lesser General Public/,
  libavcodec: /FFmpeg[^]*Lesser General Public/i,
  'LGPL-2.1': /Version 2\.1, February 1999[^]*END OF TERMS/,
  Inter: /Inter Project Authors[^]*SIL OPEN FONT LICENSE/,
  FluidR3Mono: /Frank Wen[^]*Permission is hereby granted/,
  PortAudio: /Ross Bencina[^]*Permission is hereby granted/,
  LV2: /Robillard[^]*Permission to use/,
  RtMidi: /Scavone[^]*Permission is hereby granted/,
  libopus: /Skype[^]*Redistribution and use/,
  libvorbis: /Xiph[^]*Redistribution and use/,
  libogg: /Xiph[^]*Redistribution and use/,
  libFLAC: /Coalson[^]*Redistribution and use/,
  bzip2: /Seward[^]*Redistribution and use/,
  engine: /Name: zod[^]*Permission is hereby granted/,
  app: /Name: immer[^]*Permission is hereby granted/,
  interface: /Name: svelte[^]*Permission is hereby granted/,
};

export function missingNotices(folders) {
  const texts = new Map(
    folders.flatMap((folder) =>
      readdirSync(folder).map((file) => [file, readFileSync(join(folder, file), 'utf8')]),
    ),
  );
  return Object.keys(NOTICES).filter((name) => !NOTICES[name].test(texts.get(`${name}.txt`) ?? ''));
}
