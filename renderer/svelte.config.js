// Otherwise a component that happens to use no rune gets the coarser reactivity of Svelte 4.
export default { compilerOptions: { runes: true } };
