/** assembly/kernels.ts as WebAssembly, in base 64. The build writes this module into dist. */
export declare const BINARY: string;
