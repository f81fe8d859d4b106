// The programs in C: the sound driver and the plug-in host.
import { buildDriver } from './driver.js';
import { buildPluginHost } from './plugin-host.js';

export function buildNative(target) {
  buildDriver(target);
  buildPluginHost(target);
}

/** Editing and exporting need neither, so a build goes on without. */
export function buildNativeIfPossible() {
  for (const [build, loss] of [
    [buildDriver, 'play or record'],
    [buildPluginHost, 'use plug-ins'],
  ]) {
    try {
      build();
    } catch (error) {
      console.error(`${error.message}\nWavedesk will edit and export, but cannot ${loss}.`);
    }
  }
}
