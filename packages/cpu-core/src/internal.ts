// For this repository's tools alone. Any release may change what is exported here.
export { listRegion } from './translator/listing.js';
