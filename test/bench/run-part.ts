// Runs one file of parts/, and prints what it gives as JSON: paragraphs, and tables with their headings first.
const { default: measure } = await import(`./parts/${process.argv[2]}.ts`);
console.log(JSON.stringify(await measure()));
