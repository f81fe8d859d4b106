// Zip files written and read by Python, which shares no code with ours.
import { execFileSync } from 'node:child_process';

const python = (script, args, input?) =>
  execFileSync('python3', ['-W', 'ignore', '-c', `import base64, json, sys, zipfile\n${script}`, ...args], {
    input,
    maxBuffer: 2 ** 28,
  });

/** `entries` maps names to text or bytes. */
export function writeZip(path, entries, method = 'ZIP_DEFLATED') {
  const encoded = Object.entries(entries).map(([name, content]) => [
    name,
    Buffer.from(content).toString('base64'),
  ]);
  const script = `with zipfile.ZipFile(sys.argv[1], 'w', zipfile.${method}) as file:
  for name, content in json.load(sys.stdin): file.writestr(name, base64.b64decode(content))`;
  python(script, [path], JSON.stringify(encoded));
  return path;
}

export function readZip(path) {
  const script = `file = zipfile.ZipFile(sys.argv[1])
json.dump([[name, base64.b64encode(file.read(name)).decode()] for name in file.namelist()], sys.stdout)`;
  const entries = JSON.parse(python(script, [path]).toString());
  return Object.fromEntries(entries.map(([name, content]) => [name, Buffer.from(content, 'base64')]));
}
