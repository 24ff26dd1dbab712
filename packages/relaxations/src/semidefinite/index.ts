export { sdpBound } from './bounder/sdp-bound.js';
export { sdp } from './sdp.js';
