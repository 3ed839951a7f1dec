import { Pin } from '@am186/device';

/**
 * Makes `action` as silent during a restore as a pin's listener is. Rewiring and remapping are told
 * of even then, and the half-restored chip that they show must not reach the saved state.
 */
export function unlessRestoring(action: () => void): () => void {
  const line = new Pin();
  line.onEdge(action);
  return () => line.set(!line.isHigh);
}
