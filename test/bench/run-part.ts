// Runs one file of parts/, whose default export gives a table with its headings first, and prints that as JSON.
const { default: measure } = await import(`./parts/${process.argv[2]}.ts`);
console.log(JSON.stringify(await measure()));
