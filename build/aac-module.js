/** A bundler plugin. The AAC encoder is published as CommonJS that uses `import.meta`, so it is made a true module. */
export function aacModule() {
  const asModule = (code) =>
    code
      .replace(/^Object\.defineProperty\(exports.*$/m, '')
      .replace(/^exports\.default =/m, 'export default');
  return {
    name: 'aac-module',
    transform: {
      filter: { id: /aac-encoder[\\/]dist[\\/]modules[\\/]build[\\/]aac\.js$/ },
      handler: (code) => ({ code: asModule(code), map: null }),
    },
  };
}
