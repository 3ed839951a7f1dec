export { Ports, type PortsPins } from './ports.js';
