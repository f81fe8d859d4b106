/** The dropped file that a browser is copying to the host. */
export const uploads = $state<{ name: string | null }>({ name: null });
