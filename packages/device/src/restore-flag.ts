// A module of its own, so that the log can read the flag without importing the code that restores.
let depth = 0;

/** Whether `restoreDevices` is running. */
export function isRestoring(): boolean {
  return depth > 0;
}

export function whileRestoring(action: () => void): void {
  depth++;
  try {
    action();
  } finally {
    depth--;
  }
}
