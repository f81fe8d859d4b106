/** The dropped or decoded file that the window is copying to the host. */
export const uploads = $state<{ name: string | null }>({ name: null });
