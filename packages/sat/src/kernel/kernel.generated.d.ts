/** assembly/kernel.ts as WebAssembly, in base 64. The build writes this module. */
export declare const BINARY: string;

/** The same in JavaScript, which the TypeScript parser would misread. */
export declare function instantiateTranslation(imports: unknown): unknown;
